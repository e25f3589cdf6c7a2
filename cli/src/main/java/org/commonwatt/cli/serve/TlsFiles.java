package org.commonwatt.cli.serve;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.function.Supplier;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.HttpClients;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.core.env.Environment;

/** Checks the PEM files. With a key of another certificate, a service would start and then fail every handshake. */
final class TlsFiles {
    private TlsFiles() {}

    static void check(Environment settings) {
        String caFile = settings.getProperty("commonwatt.ca-file", "");
        if (!caFile.isEmpty()) {
            HttpClients.builder(Path.of(caFile));
        }
        String certificate = settings.getProperty("server.ssl.certificate", "");
        String key = settings.getProperty("server.ssl.certificate-private-key", "");
        if (certificate.isEmpty() != key.isEmpty()) {
            throw new BadInputException("--tls-cert and --tls-key", "give both or neither");
        }
        if (certificate.isEmpty()) {
            return;
        }
        PemSslStore store = requireNonNull(PemSslStore.load(PemSslStoreDetails.forCertificate(certificate)
                .withPrivateKey(key)
                .withPrivateKeyPassword(settings.getProperty("server.ssl.key-password"))));
        PublicKey publicKey = read(
                "--tls-cert",
                certificate,
                "certificate",
                () -> requireNonNull(store.certificates()).get(0).getPublicKey());
        PrivateKey privateKey = read("--tls-key", key, "private key", () -> requireNonNull(store.privateKey()));
        if (!belongTogether(privateKey, publicKey)) {
            throw new BadInputException("--tls-key", "is not the key of the first certificate in --tls-cert");
        }
    }

    private static <T> T read(String option, String source, String kind, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (UncheckedIOException | IllegalStateException | IllegalArgumentException e) {
            // Spring also takes the PEM text in place of a file's name, and that must not be printed.
            String name = source.contains("-----") ? "the text" : source;
            throw new BadInputException(
                    option,
                    name
                            + (e instanceof UncheckedIOException
                                    ? " is missing or cannot be read"
                                    : " holds no PEM " + kind));
        }
    }

    private static boolean belongTogether(PrivateKey privateKey, PublicKey publicKey) {
        String algorithm =
                switch (privateKey.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    case "EdDSA" -> "EdDSA";
                    default -> null;
                };
        if (algorithm == null) {
            return privateKey.getAlgorithm().equals(publicKey.getAlgorithm());
        }
        try {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(privateKey);
            signature.update((byte) 1);
            byte[] signed = signature.sign();
            signature.initVerify(publicKey);
            signature.update((byte) 1);
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }
}
