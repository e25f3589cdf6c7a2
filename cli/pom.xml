<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.commonwatt</groupId>
    <artifactId>commonwatt</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>commonwatt-cli</artifactId>
  <description>The commonwatt command and the system tests</description>

  <dependencies>
    <dependency>
      <groupId>org.commonwatt</groupId>
      <artifactId>commonwatt-common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.commonwatt</groupId>
      <artifactId>commonwatt-prosumer-agent</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.commonwatt</groupId>
      <artifactId>commonwatt-lam-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.commonwatt</groupId>
      <artifactId>commonwatt-wam-service</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
