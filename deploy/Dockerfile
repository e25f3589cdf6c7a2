# After `mvn package`, from the project's root:
#   docker build -f deploy/Dockerfile --target wam -t commonwatt-wam .
FROM eclipse-temurin:17-jre-noble AS base
# curl is for Compose's health checks. A new volume takes the owner of the folder that it covers.
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /data --no-create-home commonwatt \
    && install -d -o 10001 -g 10001 -m 0700 /data /keys/nodes /keys/homes
USER 10001:10001
WORKDIR /data

FROM base AS wam
COPY wam-service/target/commonwatt-wam.jar /opt/
EXPOSE 8080
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/commonwatt-wam.jar"]

FROM base AS lam
COPY lam-service/target/commonwatt-lam.jar /opt/
EXPOSE 8081
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-XX:+ExitOnOutOfMemoryError", "-jar", "/opt/commonwatt-lam.jar"]

FROM base AS agent
COPY prosumer-agent/target/commonwatt-agent.jar /opt/
ENTRYPOINT ["java", "-XX:+UseSerialGC", "-Xms8m", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError", \
    "-jar", "/opt/commonwatt-agent.jar"]

FROM base AS cli
COPY cli/target/commonwatt /opt/commonwatt
ENV PATH=/opt/commonwatt:$PATH
ENTRYPOINT ["commonwatt"]
