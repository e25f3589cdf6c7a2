package org.commonwatt.audit.internal;

import org.commonwatt.audit.Entries;
import org.jspecify.annotations.Nullable;

/** The body of a {@code change} record. The WAM's {@code ChangeDetailsTest} pins the shape of each action's details. */
record LoggedChange(@Nullable Long by, String action, Object details) {

    static LoggedChange of(Entries.Change change) {
        return new LoggedChange(change.by(), change.action(), change.details());
    }

    Entries.Change toDomain() {
        return new Entries.Change(by, action, details);
    }
}
