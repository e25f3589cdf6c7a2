package org.commonwatt.cli.stack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;

/**
 * Who PostgreSQL runs as. It refuses to run as root, and insists on owning its data.
 *
 * @param prefix the command that runs a program under this account
 * @param uid the owner of the data, as seen from outside
 */
record PostgresAccount(List<String> prefix, int uid) {
    private static final int ROOT = 0;
    private static final int NOBODY = 65_534;

    /** In a new user namespace root has another id, and still owns its files. */
    static final PostgresAccount NAMESPACE = new PostgresAccount(List.of("unshare", "-U"), ROOT);

    /** For containers, which often forbid namespaces. It keeps root's access to files, to reach into root's home. */
    static final PostgresAccount UNPRIVILEGED = new PostgresAccount(
            List.of(
                    "setpriv",
                    "--reuid=" + NOBODY,
                    "--regid=" + NOBODY,
                    "--clear-groups",
                    "--securebits=+no_setuid_fixup",
                    "--inh-caps=+dac_override",
                    "--ambient-caps=+dac_override"),
            NOBODY);

    /** The user's own account, or for root the first of {@code choicesForRoot} that this machine allows. */
    static PostgresAccount choose(List<PostgresAccount> choicesForRoot) throws IOException {
        int uid = currentUid();
        if (uid != ROOT) {
            return new PostgresAccount(List.of(), uid);
        }
        return choicesForRoot.stream()
                .filter(account -> Shell.succeeds(account.command(List.of("true"))))
                .findFirst()
                .orElseThrow(() -> new StackException("PostgreSQL does not run as root, and neither unshare nor setpriv"
                        + " can give it another account here. Run this command as a normal user."));
    }

    static int currentUid() throws IOException {
        Process id = new ProcessBuilder("id", "-u").start();
        try (var out = id.getInputStream()) {
            return Integer.parseInt(new String(out.readAllBytes(), StandardCharsets.UTF_8).strip());
        } catch (NumberFormatException e) {
            throw new IOException("`id -u` gave no user id", e);
        }
    }

    List<String> command(List<String> program) {
        return Stream.concat(prefix.stream(), program.stream()).toList();
    }

    /** Root's data may pass between its two accounts. Another user's is left alone, or they could not open it again. */
    void takeOver(Path data) throws IOException {
        int owner = (Integer) Files.getAttribute(data, "unix:uid");
        if (owner == uid) {
            return;
        }
        if (prefix.isEmpty() || (owner != ROOT && owner != NOBODY)) {
            throw new BadInputException(
                    data.toString(),
                    "belongs to " + Files.getOwner(data).getName() + "; run as that user or choose another directory");
        }
        // The top folder comes last, so a change that is cut short is taken up again.
        for (Path path : Disk.tree(data)) {
            Files.setAttribute(path, "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
        }
    }
}
