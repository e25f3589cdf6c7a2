-- Invoices. No column that is personal has a check, since PostgreSQL logs the whole row that fails one.

create table issuer (
    id            text primary key,
    -- The community for which it was first entered. Its operators keep a say in it.
    founder       text    not null,
    -- JSON: name, address and account. They never enter the audit log.
    details       text    not null,
    number_prefix text    not null,
    first_number  bigint  not null,
    payment_days  integer not null
);

create table community_issuer (
    community text primary key,
    issuer    text not null references issuer
);

-- A fee holds from a month until the next row of its name. Months are written as 2030-06.
create table monthly_fee (
    community   text    not null,
    name        text    not null,
    from_month  text    not null,
    amount      numeric not null check (amount >= 0),
    vat_percent numeric not null check (vat_percent >= 0),
    primary key (community, name, from_month)
);

-- A month that a community has issued, with the bounds that the market's clock gave it then.
create table invoiced_month (
    id        bigint generated always as identity primary key,
    community text        not null,
    month     text        not null,
    starts_at timestamptz not null,
    ends_at   timestamptz not null,
    currency  text        not null,
    -- JSON: for this and every month issued before, the state of the ledger and fees that is now invoiced.
    revisions text        not null,
    unique (community, month)
);

create table invoice (
    id        bigint generated always as identity primary key,
    issuer    text    not null references issuer,
    serial    bigint  not null,
    community text    not null,
    month     text    not null,
    prosumer  text    not null,
    household integer not null,
    -- JSON: all that the PDF shows.
    content   text    not null,
    pdf       bytea   not null,
    unique (issuer, serial),
    unique (community, prosumer, household, month),
    foreign key (community, month) references invoiced_month (community, month)
);
create index on invoice (community, month);

-- The lines again, to add up what has been invoiced for a month. A correction has the month that it is for.
create table invoice_line (
    invoice_id  bigint  not null references invoice,
    month       text    not null,
    item        text    not null,
    text        text    not null,
    vat_percent numeric not null,
    quantity    numeric,
    amount      numeric not null,
    primary key (invoice_id, month, item, text, vat_percent)
);
create index on invoice_line (month);

create function refuse_gap() returns trigger language plpgsql as $$
begin
    if new.serial <> (select max(serial) + 1 from invoice where issuer = new.issuer) then
        raise exception 'invoice % does not follow its issuer''s last', new.serial using errcode = 'check_violation';
    end if;
    return new;
end $$;
create trigger gapless before insert on invoice for each row execute function refuse_gap();

do $$
declare
    name text;
begin
    foreach name in array array ['invoiced_month', 'invoice', 'invoice_line'] loop
        execute format('create trigger append_only before update or delete or truncate on %I
                        for each statement execute function refuse_change()', name);
    end loop;
end $$;
