# Riskroom on gunicorn, Celery workers, PostgreSQL and Redis. Settings go in .env: see docs/deployment.md.
x-riskroom: &riskroom
  build: .
  init: true
  env_file: .env
  environment:
    DATABASE_URL: postgres://riskroom@postgres/riskroom
    # Not in the URL, where some characters would have to be encoded.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
    RISKROOM_URL: ${RISKROOM_URL:?Put the address of the site in .env as RISKROOM_URL}
  volumes:
    - data:/data

services:
  migrate:
    <<: *riskroom
    command: ["riskroom", "migrate"]
    healthcheck:
      disable: true
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *riskroom
    command: ["gunicorn", "--config", "python:fmea_site.gunicorn_config", "--bind", "0.0.0.0:8000"]
    restart: unless-stopped
    ports:
      - "${RISKROOM_PUBLISH:-127.0.0.1:8000}:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
      interval: 10s
      start_period: 60s
    depends_on: &after-migration
      migrate:
        condition: service_completed_successfully
      redis:
        condition: service_healthy

  worker:
    <<: *riskroom
    command: ["riskroom", "worker", "--pulse-file", "/tmp/pulse"]
    restart: unless-stopped
    healthcheck:
      test: ["CMD-SHELL", "find /tmp/pulse -mmin -1 | grep -q ."]
      interval: 30s
      start_period: 60s
    depends_on: *after-migration

  postgres:
    image: postgres:15
    command: ["postgres", "-c", "max_connections=200"]
    restart: unless-stopped
    environment:
      POSTGRES_USER: riskroom
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image opens only once its first set-up is over.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "riskroom"]
      interval: 5s
      retries: 12

  # It keeps nothing on disk: the workers send again whatever it loses.
  redis:
    image: redis:7
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  data:
  postgres:
