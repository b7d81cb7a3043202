FROM python:3.12-slim

ENV PYTHONUNBUFFERED=1 HOST=0.0.0.0 PORT=8050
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
CMD ["gunicorn", "app:server"]
