package org.commonwatt.lam.internal.config;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;
import org.springframework.stereotype.Component;

/** The key that this node sends to the WAM. A key from a file can be replaced while the node runs. */
@Component
public final class NodeKey {
    private final String file;
    private volatile String key;

    NodeKey(NodeProperties properties) {
        file = properties.keyFile();
        key = properties.key();
    }

    public String text() {
        return key;
    }

    /** A file that is gone, or only half written, leaves the key as it is. */
    public void readAgain() {
        if (!file.isEmpty()) {
            List<Fault> faults = new ArrayList<>();
            String read = NodeProperties.readKey("", file, faults);
            if (faults.isEmpty()) {
                key = read;
            }
        }
    }
}
