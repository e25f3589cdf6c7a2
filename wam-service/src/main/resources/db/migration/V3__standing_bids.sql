-- Curves that trade for prosumers whose agents are away. They are private, and never enter the audit log.

create table standing_bid (
    -- A member that departs, alone or with its community, takes its curves with it in the same transaction.
    prosumer  text        not null references prosumer on delete cascade,
    starts_at timestamptz not null,
    ends_at   timestamptz not null check (ends_at > starts_at),
    -- JSON: prices and sharedKw.
    curve     text        not null,
    primary key (prosumer, starts_at)
);
create index on standing_bid (ends_at);
