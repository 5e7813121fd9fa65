package dev.tenon.registries;

import dev.tenon.kernel.Interface;

/** A conversion whose output is a short fingerprint of its whole input: a hash or a checksum. */
@Interface("dev.tenon.interface.digest")
public interface Digest extends StreamConversion {}
