# Slukh's server for Home Assistant, as a container or an add-on. docs/home-assistant.md says how to
# build it. It has not been built with a Docker engine; its entry script has been run.
FROM python:3.12-slim-bookworm

COPY slukh-*.whl /tmp/
RUN pip install --no-cache-dir "$(ls /tmp/slukh-*.whl)[home-assistant,large]" \
    && rm /tmp/slukh-*.whl \
    && python -c "import slukh; slukh.Recognizer(['да'])"
COPY start.py /start.py

# The stored home and any large model outlive the container here.
ENV XDG_DATA_HOME=/data XDG_CONFIG_HOME=/data
VOLUME /data
EXPOSE 10300
ENTRYPOINT ["python", "/start.py"]
