package org.commonwatt.table.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.table.InputFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XmlFileTest {
    @Test
    void childrenAreKnownWithoutTheirPrefixAndTheRestIsSkipped() {
        assertThat(values("\n<?xml version='1.0'?><a xmlns:n='n'><x><b>0</b></x>\n<n:b> 1 </n:b><b/></a>"))
                .containsExactly("f.xml, line 3=1", "f.xml, line 3=");
    }

    @Test
    void aFileThatIsCutOffIsRefusedAtItsLine() {
        assertThatThrownBy(() -> values("<a>\n<b>1</b>\n<b>"))
                .hasMessageStartingWith("f.xml, line 3: is not well-formed");
    }

    @Test
    void noEntityIsRead(@TempDir Path folder) throws IOException {
        Path other = Files.writeString(folder.resolve("other"), "private");
        assertThatThrownBy(() -> values("<!DOCTYPE a [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><a><b>&e;</b></a>"))
                .hasMessageContaining("DOCTYPE");
    }

    private static List<String> values(String text) {
        List<String> values = new ArrayList<>();
        XmlFile.read(
                InputFile.of("f.xml", text.getBytes(StandardCharsets.UTF_8)),
                xml -> xml.children(name -> {
                    if (name.equals("b")) {
                        values.add(xml.place() + "=" + xml.text());
                    }
                }));
        return values;
    }
}
