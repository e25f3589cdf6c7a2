-- At most one row, which is written by upsert. No constraint may fail on it, since the error would quote its address.
create table alert_webhook (
    only_row        boolean primary key default true check (only_row),
    -- A secret: whoever has it can post to the operator's channel.
    address         text        not null,
    -- JSON: when a trouble counts.
    settings        text        not null,
    -- A replica that sends moves this ahead first, so that no other sends too.
    next_attempt_at timestamptz not null,
    failures        integer     not null default 0,
    last_failure    text
);

-- Each trouble, from its start to its end, and how much of that the webhook has taken.
create table alert (
    id         uuid primary key,
    kind       text        not null,
    subject    text        not null,
    summary    text        not null,
    started_at timestamptz not null,
    ended_at   timestamptz,
    start_sent boolean     not null,
    end_sent   boolean     not null default false
);
create unique index on alert (kind, subject) where ended_at is null;

-- The most members that have been connected at once. Those who never had an agent are not missed.
create table agent_peak (
    community text primary key,
    connected integer not null
);
