-- Named tariffs, who has which, and charges on shared energy. An open start is stored as 1970, an open end as 9999.

-- New with every change to these tables. It is random, so that a change that is rolled back cannot lend it to another.
alter table market add column price_revision uuid not null default gen_random_uuid();

create table tariff (
    name text primary key
);

-- How a tariff is priced for a time.
create table tariff_version (
    tariff      text             not null references tariff on delete cascade,
    valid_from  timestamptz      not null,
    valid_to    timestamptz      not null check (valid_to > valid_from),
    -- JSON, as market.tariff. Null where the tariff follows its series.
    plan        text,
    buy_markup  double precision not null,
    sell_markup double precision not null,
    primary key (tariff, valid_from)
);

-- A tariff's series, before its markups.
create table tariff_price (
    tariff     text             not null references tariff on delete cascade,
    valid_from timestamptz      not null,
    valid_to   timestamptz      not null check (valid_to > valid_from),
    buy_price  double precision not null,
    sell_price double precision not null,
    primary key (tariff, valid_from)
);

-- Where a member has no row, it has the market's utility. Rows outlive the member, whose intervals may yet be settled.
create table member_tariff (
    prosumer   text        not null,
    valid_from timestamptz not null,
    valid_to   timestamptz not null check (valid_to > valid_from),
    tariff     text        not null references tariff,
    primary key (prosumer, valid_from)
);

create table charge (
    name       text             not null,
    valid_from timestamptz      not null,
    valid_to   timestamptz      not null check (valid_to > valid_from),
    side       text             not null check (side in ('BOUGHT', 'SOLD')),
    per_kwh    double precision not null check (per_kwh >= 0),
    recipient  text             not null,
    primary key (name, valid_from)
);

-- All who are or were members. Only one who is new here has no earlier intervals for a first tariff to reprice.
create table known_prosumer (
    id text primary key
);
insert into known_prosumer select id from prosumer;
