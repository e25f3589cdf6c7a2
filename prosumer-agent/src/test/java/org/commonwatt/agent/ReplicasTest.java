package org.commonwatt.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReplicasTest {
    @Test
    void neverStepsDownFromTls() {
        Replicas replicas = new Replicas(List.of(URI.create("https://a.example")));
        replicas.learn(List.of("http://b.example", "not an address", "file:///c", "https://d.example"));
        replicas.follow();
        assertThat(replicas.current()).hasToString("https://d.example");
        replicas.rotate();
        assertThat(replicas.current()).hasToString("https://a.example");
        replicas.rotate();
        assertThat(replicas.current()).hasToString("https://d.example");
    }
}
