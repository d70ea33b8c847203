# Untested: this file has not been built. From the root of a checkout:
#
#   docker build -f examples/Dockerfile -t sun-mcp .
#   docker run -p 8000:8000 -e SUN_MCP_TOKEN -e SUN_MCP_ALLOWED_HOSTS=sun.example.com sun-mcp

FROM python:3.13-slim AS build
WORKDIR /source
COPY pyproject.toml README.md LICENSE ./
COPY docs docs
COPY sun_mcp sun_mcp
RUN python -m venv /opt/sun-mcp && /opt/sun-mcp/bin/pip install --no-cache-dir .

FROM python:3.13-slim
COPY --from=build /opt/sun-mcp /opt/sun-mcp
RUN useradd --create-home sun
USER sun
EXPOSE 8000
HEALTHCHECK CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["/opt/sun-mcp/bin/sun-mcp", "--http", "--host", "0.0.0.0"]
