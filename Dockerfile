FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/riskroom && /opt/riskroom/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home riskroom && install -d -o riskroom -m 700 /data
COPY --from=build /opt/riskroom /opt/riskroom
ENV PATH=/opt/riskroom/bin:$PATH PYTHONUNBUFFERED=1 RISKROOM_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=10s --start-period=60s \
    CMD ["python", "-c", "from urllib.request import urlopen; urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
# Alone, the image is the whole site on SQLite. docker-compose.yml runs it as gunicorn and as workers.
CMD ["riskroom", "serve", "--host", "0.0.0.0"]
