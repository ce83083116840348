# Binder builds this with the repository's root as the context. Each step is a
# script, so that it can be run and tested without Docker.
# This base has the C compiler that compiled cells need.
FROM golang:1.26-bookworm

COPY binder/install-jupyter binder/add-user /opt/binder/
RUN /opt/binder/install-jupyter /opt/jupyter
ENV PATH=/opt/jupyter/bin:${PATH}

ARG NB_USER=jovyan
ARG NB_UID=1000
RUN /opt/binder/add-user "${NB_USER}" "${NB_UID}"
ENV USER=${NB_USER} HOME=/home/${NB_USER}

COPY --chown=${NB_UID}:${NB_UID} . ${HOME}
USER ${NB_USER}
WORKDIR ${HOME}
RUN binder/install-kernels && binder/keep-cache

# Binder replaces this command. It is for running the image yourself.
CMD ["jupyter", "lab", "--ip=0.0.0.0", "--no-browser", "notebooks/01-quick-start.ipynb"]
