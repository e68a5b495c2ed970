FROM gcr.io/oss-fuzz-base/base-builder:ubuntu-24-04
RUN apt-get update && apt-get install -y --no-install-recommends g++ libabsl-dev libboost-dev \
    libcrypto++-dev libsecp256k1-dev libsimdjson-dev pkg-config zip zlib1g-dev
COPY . $SRC/dexspec
COPY .clusterfuzzlite/build.sh $SRC/build.sh
WORKDIR $SRC/dexspec
