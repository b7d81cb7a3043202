FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 PYTHONDONTWRITEBYTECODE=1 HOST=0.0.0.0 PORT=8050
WORKDIR /srv/sir-lab

COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt

COPY app.py gunicorn.conf.py ./
COPY assets assets
COPY callbacks callbacks
COPY layouts layouts
COPY sir_core sir_core

USER 10001
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=60s \
  CMD ["python", "-c", "import os, urllib.request; urllib.request.urlopen(f'http://127.0.0.1:{os.environ[\"PORT\"]}/health', timeout=4)"]
CMD ["gunicorn", "app:server"]
