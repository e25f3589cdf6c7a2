package org.commonwatt.audit;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;

/** The WAM's Ed25519 key. Public keys (X.509 form) and signatures travel as base64url without padding. */
public final class SigningKey {
    private static final String ALGORITHM = "Ed25519";
    private static final int PUBLIC_KEY_BYTES = 44;
    private static final int SIGNATURE_BYTES = 64;
    private static final Base64.Encoder TEXT = Base64.getUrlEncoder().withoutPadding();

    private final PrivateKey secret;
    private final String publicKey;

    private SigningKey(PrivateKey secret, byte[] publicKey) {
        this.secret = secret;
        this.publicKey = TEXT.encodeToString(publicKey);
    }

    public static SigningKey generate() {
        try {
            KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
            return new SigningKey(pair.getPrivate(), pair.getPublic().getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no Ed25519", e);
        }
    }

    /** Reads a {@code PRIVATE KEY} and a {@code PUBLIC KEY} block, as {@link #toPem} and OpenSSL write them. */
    public static SigningKey fromPem(String pem, String place) {
        try {
            PrivateKey secret = KeyFactory.getInstance(ALGORITHM)
                    .generatePrivate(new PKCS8EncodedKeySpec(block(pem, "PRIVATE KEY", place)));
            SigningKey key = new SigningKey(secret, block(pem, "PUBLIC KEY", place));
            if (!verifies(key.publicKey, "", key.sign(""))) {
                throw new BadInputException(place, "its public key does not belong to its private key");
            }
            return key;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new BadInputException(place, "is not an Ed25519 key: " + e.getMessage());
        }
    }

    private static byte[] block(String pem, String label, String place) {
        Matcher block =
                Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END").matcher(pem);
        if (!block.find()) {
            throw new BadInputException(place, "has no " + label + " block");
        }
        return Base64.getMimeDecoder().decode(block.group(1));
    }

    public String toPem() {
        return pem("PRIVATE KEY", secret.getEncoded())
                + pem("PUBLIC KEY", Base64.getUrlDecoder().decode(publicKey));
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n" + Base64.getEncoder().encodeToString(der) + "\n-----END " + label
                + "-----\n";
    }

    public String publicKey() {
        return publicKey;
    }

    public String sign(String text) {
        try {
            Signature signer = Signature.getInstance(ALGORITHM);
            signer.initSign(secret);
            signer.update(text.getBytes(StandardCharsets.UTF_8));
            return TEXT.encodeToString(signer.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Signing failed", e);
        }
    }

    /** False too where the key or the signature is malformed, or is not spelt exactly as this class would spell it. */
    public static boolean verifies(String publicKey, String text, String signature) {
        try {
            Signature verifier = Signature.getInstance(ALGORITHM);
            verifier.initVerify(KeyFactory.getInstance(ALGORITHM)
                    .generatePublic(new X509EncodedKeySpec(decode(publicKey, PUBLIC_KEY_BYTES))));
            verifier.update(text.getBytes(StandardCharsets.UTF_8));
            return verifier.verify(decode(signature, SIGNATURE_BYTES));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return false;
        }
    }

    /** Java 17 passes over bytes after a key or a signature, and Base64 over padding and the last character's spare bits. */
    private static byte[] decode(String text, int length) {
        byte[] bytes = Base64.getUrlDecoder().decode(text);
        if (bytes.length != length || !TEXT.encodeToString(bytes).equals(text)) {
            throw new IllegalArgumentException("not " + length + " bytes in base64url without padding");
        }
        return bytes;
    }
}
