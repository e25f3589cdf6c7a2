-- Who takes part, and under which rules. These tables change; each change is also a record in the audit log.

create table market (
    id             integer primary key check (id = 1),
    -- Rises with every change, so that nodes and caches know when they are out of date.
    version        bigint  not null,
    -- JSON documents, as the routes under /api/v1/market take them.
    profile        text,
    network        text,
    tariff         text,
    limits         text,
    schedule       text,
    -- The schedule clears every interval whose gate closes after this. Null while the market is paused.
    running_since  timestamptz
);
insert into market (id, version) values (1, 1);

create table community (
    id         text primary key,
    position   bigint generated always as identity,
    bus        text,
    elasticity double precision check (elasticity > 0)
);

create table prosumer (
    id           text primary key,
    position     bigint generated always as identity,
    community    text not null references community,
    max_share_kw double precision check (max_share_kw >= 0)
);
create index on prosumer (community);

create table api_key (
    id          bigint generated always as identity primary key,
    hash        text        not null unique,
    role        text        not null,
    label       text,
    communities text[]      not null,
    prosumers   text[],
    created_at  timestamptz not null,
    revoked_at  timestamptz
);

create table node (
    id        bigint generated always as identity primary key,
    key_id    bigint      not null references api_key,
    url       text        not null,
    approved  boolean     not null,
    last_seen timestamptz not null,
    -- JSON: by community, how many members have an agent connected.
    connected text        not null,
    unique (key_id, url)
);

-- The replica that runs each community now.
create table assignment (
    community text primary key references community on delete cascade,
    node_id   bigint not null references node on delete cascade
);
