-- The addresses that tariffs follow. No constraint may fail on such a row, since the error would quote its address.
create table price_feed (
    -- New whenever the address is set, so that an answer from the one before is dropped.
    id              bigint generated always as identity primary key,
    tariff          text        not null unique references tariff on delete cascade,
    -- A secret: it may hold a token.
    address         text        not null,
    -- JSON: how to read the answers, and when they are due.
    settings        text        not null,
    followed_since  timestamptz not null,
    next_attempt_at timestamptz not null,
    attempted_at    timestamptz,
    succeeded_at    timestamptz,
    failures        integer     not null default 0,
    outcome         text,
    -- The latest prices of the last answer. Only one that differs from these replaces a stored price.
    seen            text[]      not null default '{}'
);
