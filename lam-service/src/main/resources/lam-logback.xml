<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <appender name="STDERR" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>${CONSOLE_LOG_PATTERN}</pattern>
      <charset>${CONSOLE_LOG_CHARSET}</charset>
    </encoder>
  </appender>
  <logger name="org.apache" level="WARN"/>
  <logger name="org.springdoc" level="ERROR"/>
  <logger name="org.springframework" level="WARN"/>
  <root level="INFO">
    <appender-ref ref="STDERR"/>
  </root>
</configuration>
