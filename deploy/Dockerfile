# UNTESTED: this image has never been built or run. From the top of the repository:
#
#   docker build -f deploy/Dockerfile -t windatlas .
#   docker run -p 127.0.0.1:8000:8000 -v /srv/wind:/srv/wind:ro windatlas
#
# It serves /srv/wind/public. Mount the folder above the atlas, as here: a rebuild
# replaces the atlas's folder, and a mount of that folder would keep the old one.

FROM python:3.13-slim AS wheel
COPY . /source
RUN pip wheel --no-cache-dir --no-deps --wheel-dir /wheels /source

FROM python:3.13-slim
# rasterio's wheels leave this library to the system.
RUN apt-get update && apt-get install -y --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/*
COPY --from=wheel /wheels /wheels
RUN pip install --no-cache-dir /wheels/*.whl && useradd --system windatlas
USER windatlas
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["windatlas"]
CMD ["serve", "/srv/wind/public", "--host", "0.0.0.0"]
