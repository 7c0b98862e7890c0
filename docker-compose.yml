# A solver farm on one machine. See docs/farm.md.
#
#   docker compose up -d --scale search=4
#   export TIMEWEAVE_TOKEN=$(docker compose exec -T gateway cat /data/token)
#   timeweave solve TERM --out out --server http://127.0.0.1:7411
version: "3.7"

x-nats: &nats
  image: ${NATS_IMAGE:-nats:2}
  command: ["--config", "/etc/nats/timeweave.conf"]
  networks: [farm]
  restart: unless-stopped

x-environment: &environment
  TIMEWEAVE_NATS: nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
  TIMEWEAVE_NATS_REPLICAS: "3"
  TIMEWEAVE_NATS_STORAGE_MB: ${TIMEWEAVE_NATS_STORAGE_MB:-}
  # For the health check. The gateway listens on every address.
  TIMEWEAVE_LISTEN: 127.0.0.1:7411
  TIMEWEAVE_LOG_FORMAT: ${TIMEWEAVE_LOG_FORMAT:-text}

x-role: &role
  build:
    context: .
    dockerfile: deploy/Dockerfile
    args:
      BUILD_IMAGE: ${BUILD_IMAGE:-rust:1-bookworm}
      RUNTIME_IMAGE: ${RUNTIME_IMAGE:-debian:bookworm-slim}
      PREBUILT: ${PREBUILT:-}
  environment: *environment
  depends_on: [nats-1, nats-2, nats-3]
  networks: [farm]
  healthcheck:
    # The image has no HTTP client but bash.
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/7411 && printf 'GET /readyz HTTP/1.0\r\nHost:localhost\r\n\r\n' >&3 && grep -qx ok <&3
    interval: 15s
    timeout: 5s
    start_period: 30s
  mem_limit: ${MEMORY_LIMIT:-0}
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped

services:
  nats-1:
    <<: *nats
    environment: { SERVER_NAME: nats-1 }
    volumes: ["./deploy/nats.conf:/etc/nats/timeweave.conf:ro", "nats-1:/data"]
  nats-2:
    <<: *nats
    environment: { SERVER_NAME: nats-2 }
    volumes: ["./deploy/nats.conf:/etc/nats/timeweave.conf:ro", "nats-2:/data"]
  nats-3:
    <<: *nats
    environment: { SERVER_NAME: nats-3 }
    volumes: ["./deploy/nats.conf:/etc/nats/timeweave.conf:ro", "nats-3:/data"]

  gateway:
    <<: *role
    command: ["serve", "gateway", "--listen", "0.0.0.0:7411"]
    environment:
      <<: *environment
      # Left empty, the gateway makes a token and saves it in /data/token.
      TIMEWEAVE_TOKEN: ${TIMEWEAVE_TOKEN:-}
      TIMEWEAVE_HOSTS: ${TIMEWEAVE_HOSTS:-gateway}
    # Set GATEWAY_ADDRESS=0.0.0.0:7411 to let other machines in.
    ports: ["${GATEWAY_ADDRESS:-127.0.0.1:7411}:7411"]
    networks: [farm, default]
    # The store: every term, timetable and token. `timeweave backup` copies it.
    volumes: ["gateway:/data"]
    tmpfs: [/tmp]

  ingest:
    <<: *role
    command: ["serve", "ingest"]
  conflicts:
    <<: *role
    command: ["serve", "conflicts"]
  preprocess:
    <<: *role
    command: ["serve", "preprocess"]
  search:
    <<: *role
    # The containers share this machine, so each offers one core, and --scale says how many are used.
    command: ["serve", "search", "--cores", "1"]
  assign:
    <<: *role
    command: ["serve", "assign"]

networks:
  farm:
    internal: true

volumes:
  gateway:
  nats-1:
  nats-2:
  nats-3:
