# A whole market on one machine. The guide is docs/deploy.md.
name: commonwatt

x-confined: &confined
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 40s

x-command: &command
  <<: *confined
  build: {context: ../.., dockerfile: deploy/Dockerfile, target: cli}

x-operator: &operator
  <<: *command
  environment:
    COMMONWATT_WAM_URL: http://wam:8080
    COMMONWATT_KEY_FILE: /data/operator.key
    COMMONWATT_DATA: /data
    NODE_KEYS: /keys/nodes
    HOME_KEYS: /keys/homes
  volumes: ["wam:/data", "node-keys:/keys/nodes", "home-keys:/keys/homes", "./market:/market:ro"]

x-node: &node
  <<: *confined
  build: {context: ../.., dockerfile: deploy/Dockerfile, target: lam}
  restart: unless-stopped
  mem_limit: 768m
  ulimits: {nofile: 65536}
  volumes: ["node-keys:/keys/nodes:ro"]
  depends_on:
    enrol: {condition: service_completed_successfully}
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:8081/actuator/health/readiness"]
    interval: 5s
    start_period: 2m

x-node-settings: &node-settings
  SERVER_PORT: "8081"
  COMMONWATT_WAM_URL: http://wam:8080
  COMMONWATT_KEY_FILE: /keys/nodes/node.key

x-agent: &agent
  <<: *confined
  build: {context: ../.., dockerfile: deploy/Dockerfile, target: agent}
  restart: unless-stopped
  mem_limit: 256m
  depends_on:
    enrol: {condition: service_completed_successfully}

x-agent-settings: &agent-settings
  COMMONWATT_NODE: http://lam-1:8081,http://lam-2:8081
  COMMONWATT_STATE: /data/state

services:
  postgres:
    image: postgres:17
    user: postgres
    restart: unless-stopped
    environment:
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run passwords.sh}
      COMMONWATT_OWNER_PASSWORD: ${COMMONWATT_OWNER_PASSWORD:?run passwords.sh}
      COMMONWATT_RUNTIME_PASSWORD: ${COMMONWATT_RUNTIME_PASSWORD:?run passwords.sh}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ../postgres/setup.sql:/docker-entrypoint-initdb.d/setup.sql:ro
    healthcheck:
      # Over TCP, which is closed until the set-up script has run.
      test: [CMD, pg_isready, -h, 127.0.0.1]
      interval: 2s
      start_period: 1m

  # A step of its own, so that the WAM never holds the owner's password.
  migrate:
    <<: *command
    command: [store, migrate]
    environment:
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/commonwatt
      SPRING_DATASOURCE_USERNAME: commonwatt_wam
      SPRING_FLYWAY_USER: commonwatt_owner
      SPRING_FLYWAY_PASSWORD: ${COMMONWATT_OWNER_PASSWORD:?run passwords.sh}
    depends_on:
      postgres: {condition: service_healthy}

  wam:
    <<: *confined
    build: {context: ../.., dockerfile: deploy/Dockerfile, target: wam}
    restart: unless-stopped
    mem_limit: 1g
    environment:
      SERVER_PORT: "8080"
      COMMONWATT_DATA: /data
      SPRING_DATASOURCE_URL: jdbc:postgresql://postgres:5432/commonwatt
      SPRING_DATASOURCE_USERNAME: commonwatt_wam
      SPRING_DATASOURCE_PASSWORD: ${COMMONWATT_RUNTIME_PASSWORD:?run passwords.sh}
    volumes: ["wam:/data"]
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      migrate: {condition: service_completed_successfully}
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8080/actuator/health/readiness"]
      interval: 5s
      start_period: 2m

  enrol:
    <<: *operator
    entrypoint: [/bin/sh, /market/enrol.sh]
    depends_on:
      wam: {condition: service_healthy}

  lam-1:
    <<: *node
    environment:
      <<: *node-settings
      COMMONWATT_PUBLIC_URL: http://lam-1:8081

  lam-2:
    <<: *node
    environment:
      <<: *node-settings
      COMMONWATT_PUBLIC_URL: http://lam-2:8081

  open:
    <<: *operator
    entrypoint: [/bin/sh, /market/open.sh, "http://lam-1:8081", "http://lam-2:8081"]
    depends_on:
      lam-1: {condition: service_started}
      lam-2: {condition: service_started}

  ada:
    <<: *agent
    environment:
      <<: *agent-settings
      COMMONWATT_KEY_FILE: /keys/homes/ada.key
      COMMONWATT_HOME_FILE: /home.json
    volumes: ["ada:/data", "home-keys:/keys/homes:ro", "./market/ada.json:/home.json:ro"]

  bo:
    <<: *agent
    environment:
      <<: *agent-settings
      COMMONWATT_KEY_FILE: /keys/homes/bo.key
      COMMONWATT_HOME_FILE: /home.json
    volumes: ["bo:/data", "home-keys:/keys/homes:ro", "./market/bo.json:/home.json:ro"]

  # docker compose run --rm operator market history
  operator:
    <<: *operator
    profiles: [tools]

volumes:
  postgres:
  wam:
  node-keys:
  home-keys:
  ada:
  bo:
