package org.commonwatt.lam;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Fault;
import org.springframework.stereotype.Component;

/** The key that this node shows the WAM. One from a file can be replaced while the node runs. */
@Component
final class NodeKey {
    private final String file;
    private volatile String key;

    NodeKey(NodeProperties properties) {
        file = properties.keyFile();
        key = properties.key();
    }

    String text() {
        return key;
    }

    /** A file that is gone, or only half written, leaves the key as it is. */
    void readAgain() {
        if (!file.isEmpty()) {
            List<Fault> faults = new ArrayList<>();
            String read = NodeProperties.readKey("", file, faults);
            if (faults.isEmpty()) {
                key = read;
            }
        }
    }
}
