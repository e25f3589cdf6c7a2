-- VAT on shared energy. An open start is stored as 1970, an open end as 9999. Where there is no row, there is none.

create table tax (
    name       text             not null check (name = 'VAT'),
    valid_from timestamptz      not null,
    valid_to   timestamptz      not null check (valid_to > valid_from),
    percent    double precision not null check (percent > 0),
    -- The charges that carry it, and the prosumers who are registered for it.
    charges    text[]           not null,
    sellers    text[]           not null,
    primary key (name, valid_from)
);
