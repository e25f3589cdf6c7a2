<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.commonwatt</groupId>
    <artifactId>commonwatt</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>commonwatt-prosumer-agent</artifactId>
  <description>A home's private model and its connection to a node</description>

  <dependencies>
    <dependency>
      <groupId>org.commonwatt</groupId>
      <artifactId>commonwatt-common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <!-- Lends the random markets to the command's tests. Made even when tests are skipped, so that it resolves. -->
          <execution>
            <id>test-jar</id>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
