package org.commonwatt.wam;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The WAM's own settings. Paths are text, since Spring would read a {@code Path} as a resource.
 *
 * @param data the folder of the two key files, unless they are named apart
 * @param caFile PEM certificates to trust when calling nodes, in place of the JVM's
 */
@ConfigurationProperties("commonwatt")
public record WamProperties(
        @DefaultValue("commonwatt-data") String data,
        @Nullable String operatorKeyFile,
        @Nullable String signingKeyFile,
        @Nullable String caFile) {
    public Path operatorKeyPath() {
        return operatorKeyFile != null ? Path.of(operatorKeyFile) : Path.of(data, "operator.key");
    }

    public Path signingKeyPath() {
        return signingKeyFile != null ? Path.of(signingKeyFile) : Path.of(data, "signing.pem");
    }
}
