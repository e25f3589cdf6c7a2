-- Who a member is. These rows can be erased, and nothing in them enters the audit log.

-- Each community holds its own copy. No column has a check, since PostgreSQL logs the whole row that fails one.
create table member_details (
    community text    not null,
    prosumer  text    not null,
    -- As in membership: an id that is used again is another household's.
    household integer not null,
    name      text,
    address   text,
    postcode  text,
    city      text,
    country   text,
    email     text,
    iban      text,
    vat_id    text,
    primary key (community, prosumer, household)
);
