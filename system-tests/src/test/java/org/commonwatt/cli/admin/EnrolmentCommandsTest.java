package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EnrolmentCommandsTest extends AdminCommands {
    @Test
    void aCommunityGetsOnlyTheKeysThatItLacksAndKeepsItsSettings() throws IOException {
        assertThat(done("community add north --keys-dir @/keys")).doesNotContain("cw_");
        assertThat(Files.getPosixFilePermissions(folder.resolve("keys/node.key")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(json("community add north --bus 2")).isEmpty();
        assertThat(json("community add south").findValuesAsString("key")).hasSize(2);
        assertThat(done("community list"))
                .containsPattern("north +2 +0 +0.002 +yes")
                .containsPattern("south +2 +0 +0.00375 +no");
        assertThat(refused("community add east --bus 9 --keys-dir @/east")).contains("--bus: ");
        assertThat(folder.resolve("east")).isEmptyDirectory();
        assertThat(refused("community add east --bus 1 --keys-dir @/keys")).contains("node.key: exists already");
        done("community remove south");
        assertThat(json("community list").findValuesAsString("id")).containsExactly("north");
    }

    @Test
    void membersAreEnrolledAllOrNoneAndGetTheirKeysOnce() throws IOException {
        done("community add north --keys-dir @");
        String own = " --key-file @/community-operator.key";
        assertThat(refused("member add zed")).contains("--community");
        done("member add zed --community south --no-keys");
        write("members.csv", "prosumer,max_share_kw\nada,3\nzed,\n");
        assertThat(refused("member import @/members.csv --keys-dir @/keys" + own))
                .containsPattern("members.csv.*3.*another community");
        assertThat(json("member list" + own)).isEmpty();

        write(
                "members.csv",
                "prosumer,community,demand_kw,max_share_kw\nada,north,1,3\n../b o,north,2,\nzed,south,3,\n");
        done("member import @/members.csv --keys-dir @/keys" + own);
        assertThat(folder.resolve("keys").toFile().list()).containsExactlyInAnyOrder("ada.key", "..%2Fb%20o.key");
        assertThat(done("member list" + own)).containsPattern("ada +3").doesNotContain("zed");
        done("market show --key-file @/keys/ada.key");
        done("key revoke --prosumer ada" + own);
        refused("market show --key-file @/keys/ada.key");
        assertThat(json("member import @/members.csv" + own))
                .as("a revoked key is not replaced")
                .isEmpty();
        assertThat(json("member add zed --community south"))
                .as("one who never had a key gets it")
                .hasSize(1);
        done("member remove ada" + own);
        assertThat(json("member list" + own).findValuesAsString("id")).containsExactly("../b o");
    }

    @Test
    void noKeyIsIssuedThatCannotBeSaved() {
        int before = json("key list").size();
        assertThat(refused("key issue viewer --out @/lines.csv/viewer.key")).contains("cannot be created");
        assertThat(refused("key issue viewer --out @/lines.csv")).contains("exists already");
        assertThat(json("key list")).hasSize(before);
        JsonNode issued = json("key issue community-operator --community north").get(0);
        assertThat(done("key list")).doesNotContain(issued.get("key").asString());
        assertThat(json("key revoke " + issued.get("id")).get(0).has("revokedAt"))
                .isTrue();
    }

    @Test
    void aKeyGivenAsAnArgumentIsRefusedAndNotRepeated() {
        assertThat(refused("market show --key-file " + market.operatorKey()))
                .contains("not the key itself")
                .doesNotContain(market.operatorKey());
    }
}
