package org.commonwatt.wam.audit;

import java.nio.file.Path;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.WamProperties;
import org.commonwatt.wam.access.SecretFiles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Keeps the signing key in a file, so that whoever holds only the database cannot sign. */
@Configuration(proxyBeanMethods = false)
class SigningKeyFile {
    @Bean
    SigningKey signingKey(WamProperties properties) {
        Path file = properties.signingKeyPath();
        return SigningKey.fromPem(
                SecretFiles.readOrCreate(file, () -> SigningKey.generate().toPem()), file.toString());
    }
}
