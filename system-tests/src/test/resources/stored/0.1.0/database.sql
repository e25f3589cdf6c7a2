
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE FUNCTION public.refuse_after_outcome() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
    if exists (select from outcome where clearing_id = new.clearing_id) then
        raise exception 'clearing % has its outcome already', new.clearing_id using errcode = 'check_violation';
    end if;
    return new;
end $$;

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
    raise exception '% is append-only: % is refused', tg_table_name, tg_op using errcode = 'insufficient_privilege';
end $$;

CREATE FUNCTION public.refuse_stale_attempt() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
    if new.attempt <> coalesce((select max(number) from attempt where clearing_id = new.clearing_id), 0)
        or exists (select from outcome where clearing_id = new.clearing_id) then
        raise exception 'attempt % of clearing % has been superseded', new.attempt, new.clearing_id
            using errcode = 'check_violation';
    end if;
    return new;
end $$;

CREATE FUNCTION public.refuse_unbalanced() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
    if exists (select from (select entry_id, clearing_id, sum(amount) as total from added group by 1, 2) a
               left join ledger_entry e on e.id = a.entry_id and e.clearing_id = a.clearing_id
               where total <> 0 or e.id is null) then
        raise exception 'postings must belong to a ledger entry and sum to zero' using errcode = 'check_violation';
    end if;
    return null;
end $$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.api_key (
    id bigint NOT NULL,
    hash text NOT NULL,
    role text NOT NULL,
    label text,
    communities text[] NOT NULL,
    prosumers text[],
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);

ALTER TABLE public.api_key ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.api_key_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.assignment (
    community text NOT NULL,
    node_id bigint NOT NULL
);

CREATE TABLE public.attempt (
    clearing_id bigint NOT NULL,
    number integer NOT NULL,
    record_seq bigint NOT NULL
);

CREATE TABLE public.audit_record (
    seq bigint NOT NULL,
    at timestamp with time zone NOT NULL,
    type text NOT NULL,
    clearing_id bigint,
    hash text NOT NULL,
    record text NOT NULL
);

CREATE TABLE public.community_outcome (
    clearing_id bigint NOT NULL,
    community text NOT NULL,
    "position" integer NOT NULL,
    base_price double precision NOT NULL,
    sharing_price double precision NOT NULL,
    net_export_kw double precision NOT NULL,
    prosumers text[] NOT NULL,
    shared_kw double precision[] NOT NULL,
    salt text NOT NULL,
    awards_root text NOT NULL
);

CREATE VIEW public.award AS
 SELECT community_outcome.clearing_id,
    community_outcome.community,
    a.prosumer,
    a.shared_kw,
    community_outcome.sharing_price
   FROM public.community_outcome,
    LATERAL UNNEST(community_outcome.prosumers, community_outcome.shared_kw) a(prosumer, shared_kw);

CREATE TABLE public.clearing (
    id bigint NOT NULL,
    interval_start timestamp with time zone NOT NULL,
    interval_end timestamp with time zone NOT NULL,
    on_demand boolean NOT NULL,
    idempotency_key text,
    opened_at timestamp with time zone NOT NULL,
    deadline timestamp with time zone NOT NULL,
    CONSTRAINT clearing_check CHECK ((interval_end > interval_start))
);

ALTER TABLE public.clearing ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.clearing_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.community (
    id text NOT NULL,
    "position" bigint NOT NULL,
    bus text,
    elasticity double precision,
    CONSTRAINT community_elasticity_check CHECK ((elasticity > (0)::double precision))
);

ALTER TABLE public.community ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.community_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.exclusion (
    clearing_id bigint NOT NULL,
    "position" integer NOT NULL,
    community text NOT NULL,
    prosumer text,
    reason text NOT NULL,
    detail text NOT NULL,
    standing_bid boolean NOT NULL
);

CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);

CREATE TABLE public.ledger_entry (
    id bigint NOT NULL,
    clearing_id bigint NOT NULL,
    kind text NOT NULL,
    booked_at timestamp with time zone NOT NULL
);

ALTER TABLE public.ledger_entry ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.ledger_entry_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.line_set (
    hash text NOT NULL,
    from_bus text[] NOT NULL,
    to_bus text[] NOT NULL
);

CREATE TABLE public.market (
    id integer NOT NULL,
    version bigint NOT NULL,
    profile text,
    network text,
    tariff text,
    limits text,
    schedule text,
    running_since timestamp with time zone,
    CONSTRAINT market_id_check CHECK ((id = 1))
);

CREATE TABLE public.meter_reading (
    id bigint NOT NULL,
    community text NOT NULL,
    prosumer text NOT NULL,
    is_export boolean NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone NOT NULL,
    kwh numeric(38,6) NOT NULL,
    received_at timestamp with time zone NOT NULL,
    superseded_at timestamp with time zone,
    CONSTRAINT meter_reading_check CHECK (((ends_at > starts_at) AND (ends_at <= (starts_at + '01:00:00'::interval)))),
    CONSTRAINT meter_reading_kwh_check CHECK ((kwh >= (0)::numeric))
);

CREATE TABLE public.outcome (
    clearing_id bigint NOT NULL,
    attempt integer NOT NULL,
    status text NOT NULL,
    reason text,
    rounds integer NOT NULL,
    exchanges integer NOT NULL,
    clearing_seconds double precision NOT NULL,
    finished_at timestamp with time zone NOT NULL,
    balance_price double precision,
    buy_price double precision,
    sell_price double precision,
    record_seq bigint NOT NULL
);

CREATE TABLE public.posting (
    entry_id bigint NOT NULL,
    clearing_id bigint NOT NULL,
    account text NOT NULL,
    item text NOT NULL,
    community text,
    prosumer text,
    energy_kwh numeric(38,6) NOT NULL,
    amount numeric(38,6) NOT NULL
);

CREATE VIEW public.member_interval AS
 SELECT p.clearing_id,
    c.interval_start,
    c.interval_end,
    p.community,
    p.prosumer,
    o.buy_price,
    o.sell_price,
    p.energy_kwh AS awarded_kwh,
    m.metered_kwh,
    m.apportioned
   FROM ((public.posting p
     JOIN public.clearing c ON ((c.id = p.clearing_id)))
     JOIN public.outcome o ON ((o.clearing_id = p.clearing_id))),
    LATERAL ( SELECT
                CASE
                    WHEN (sum(parts.inside) = ((2)::numeric * EXTRACT(epoch FROM (c.interval_end - c.interval_start)))) THEN round(sum(((parts.net_kwh * parts.inside) / parts.whole)), 6)
                    ELSE NULL::numeric
                END AS metered_kwh,
            COALESCE(bool_or((parts.inside < parts.whole)), false) AS apportioned
           FROM ( SELECT
                        CASE
                            WHEN r.is_export THEN r.kwh
                            ELSE (- r.kwh)
                        END AS net_kwh,
                    EXTRACT(epoch FROM (r.ends_at - r.starts_at)) AS whole,
                    EXTRACT(epoch FROM (LEAST(r.ends_at, c.interval_end) - GREATEST(r.starts_at, c.interval_start))) AS inside
                   FROM public.meter_reading r
                  WHERE ((r.community = p.community) AND (r.prosumer = p.prosumer) AND (r.superseded_at IS NULL) AND (r.starts_at > (c.interval_start - '01:00:00'::interval)) AND (r.starts_at < c.interval_end) AND (r.ends_at > c.interval_start))) parts) m
  WHERE ((p.account = 'member'::text) AND (p.item = 'sharing'::text));

CREATE VIEW public.member_settlement AS
 SELECT i.clearing_id,
    i.interval_start,
    i.interval_end,
    i.community,
    i.prosumer,
    i.buy_price,
    i.sell_price,
    i.awarded_kwh,
    i.metered_kwh,
    i.apportioned,
    b.sharing,
    b.payback,
    b.utility,
    b.utility_kwh,
    b.utility_postings
   FROM public.member_interval i,
    LATERAL ( SELECT COALESCE(sum(p.amount) FILTER (WHERE (p.item = 'sharing'::text)), (0)::numeric) AS sharing,
            COALESCE(sum(p.amount) FILTER (WHERE (p.item = 'payback'::text)), (0)::numeric) AS payback,
            COALESCE(sum(p.amount) FILTER (WHERE (p.item = 'utility'::text)), (0)::numeric) AS utility,
            COALESCE(sum(p.energy_kwh) FILTER (WHERE (p.item = 'utility'::text)), (0)::numeric) AS utility_kwh,
            count(*) FILTER (WHERE (p.item = 'utility'::text)) AS utility_postings
           FROM public.posting p
          WHERE ((p.community = i.community) AND (p.prosumer = i.prosumer) AND (p.clearing_id = i.clearing_id))) b;

ALTER TABLE public.meter_reading ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.meter_reading_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.node (
    id bigint NOT NULL,
    key_id bigint NOT NULL,
    url text NOT NULL,
    approved boolean NOT NULL,
    last_seen timestamp with time zone NOT NULL,
    connected text NOT NULL
);

ALTER TABLE public.node ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.node_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.outcome_lines (
    clearing_id bigint NOT NULL,
    line_set text NOT NULL,
    flows_kw double precision[] NOT NULL,
    congestion_prices double precision[] NOT NULL,
    limits_kw double precision[] NOT NULL
);

CREATE TABLE public.outcome_totals (
    clearing_id bigint NOT NULL,
    shared_kwh double precision NOT NULL,
    min_sharing_price double precision,
    max_sharing_price double precision,
    congested integer NOT NULL
);

CREATE TABLE public.payback_rule (
    id bigint NOT NULL,
    from_clearing bigint NOT NULL,
    margin text NOT NULL,
    rent text NOT NULL
);

ALTER TABLE public.payback_rule ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.payback_rule_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.prosumer (
    id text NOT NULL,
    "position" bigint NOT NULL,
    community text NOT NULL,
    max_share_kw double precision,
    CONSTRAINT prosumer_max_share_kw_check CHECK ((max_share_kw >= (0)::double precision))
);

ALTER TABLE public.prosumer ALTER COLUMN "position" ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.prosumer_position_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE public.round (
    clearing_id bigint NOT NULL,
    attempt integer NOT NULL,
    number integer NOT NULL,
    exchanges integer NOT NULL,
    balance_price double precision NOT NULL,
    imbalance_kw double precision NOT NULL,
    overload_kw double precision NOT NULL,
    slack_kw double precision NOT NULL,
    community_error_kw double precision NOT NULL,
    record_seq bigint NOT NULL
);

CREATE VIEW public.round_community AS
 SELECT r.clearing_id,
    r.attempt,
    r.number AS round,
    (replies.reply ->> 'community'::text) AS community,
    (((b.body -> 'basePrices'::text) ->> ((replies.k - 1))::integer))::double precision AS base_price,
    ((replies.reply ->> 'sharingPrice'::text))::double precision AS sharing_price,
    ((replies.reply ->> 'exportKw'::text))::double precision AS net_export_kw,
    ((replies.reply ->> 'exchanges'::text))::integer AS exchanges
   FROM (public.round r
     JOIN public.audit_record a ON ((a.seq = r.record_seq))),
    LATERAL ( SELECT ((a.record)::jsonb -> 'body'::text) AS body
         OFFSET 0) b,
    LATERAL jsonb_array_elements((b.body -> 'replies'::text)) WITH ORDINALITY replies(reply, k);

CREATE TABLE public.settlement (
    clearing_id bigint NOT NULL,
    currency text NOT NULL
);

CREATE TABLE public.standing_bid (
    prosumer text NOT NULL,
    starts_at timestamp with time zone NOT NULL,
    ends_at timestamp with time zone NOT NULL,
    curve text NOT NULL,
    CONSTRAINT standing_bid_check CHECK ((ends_at > starts_at))
);

INSERT INTO public.api_key OVERRIDING SYSTEM VALUE VALUES (1, '9ec26a897ba964016b5204c704cdf0b1416e42a97f0ba79f672c80c13deef6a0', 'MARKET_OPERATOR', 'key file', '{}', NULL, '2026-12-20 03:15:48.511+00', NULL);
INSERT INTO public.api_key OVERRIDING SYSTEM VALUE VALUES (2, 'dae056a3b9688d0b87769642a6c262ed6c560059e9c63132286c9702fd4bbc84', 'NODE', NULL, '{east,west}', NULL, '2026-12-20 03:15:50.101+00', NULL);
INSERT INTO public.api_key OVERRIDING SYSTEM VALUE VALUES (3, 'c1bb5f61ce24f00f1641871697df7a7b601c3d07abf4f65bf5c030f35dbff7f2', 'GATEWAY', NULL, '{east}', NULL, '2026-12-20 03:15:51.368+00', NULL);
INSERT INTO public.api_key OVERRIDING SYSTEM VALUE VALUES (4, '833e167787871908525e48d5e40dd7f6ef20ac7d44519df75b65d49d8112c494', 'GATEWAY', NULL, '{west}', NULL, '2026-12-20 03:15:51.418+00', NULL);
INSERT INTO public.api_key OVERRIDING SYSTEM VALUE VALUES (5, '1ec56663978df7643b74419d42515975e1dd6ea3d3be5e15e9cfcceb7bfa3595', 'PROSUMER', NULL, '{west}', '{bob}', '2026-12-20 03:15:54.256+00', NULL);

INSERT INTO public.attempt VALUES (1, 1, 15);
INSERT INTO public.attempt VALUES (2, 1, 22);
INSERT INTO public.attempt VALUES (3, 1, 31);

INSERT INTO public.audit_record VALUES (1, '2026-12-20 03:15:48.561+00', 'change', NULL, 'd70d3572e8b1253f9f35bdc3600920837409172735777850d6af39a475df28e1', '{"seq":1,"prev":"0000000000000000000000000000000000000000000000000000000000000000","at":"2026-12-20T03:15:48.561Z","type":"change","body":{"action":"issue-keys","details":[{"id":1,"role":"market-operator","label":"key file","communities":[],"createdAt":"2026-12-20T03:15:48.511Z"}]}}');
INSERT INTO public.audit_record VALUES (2, '2026-12-20 03:15:49.129+00', 'change', NULL, '350c76f4403ea6380aa30c6ef9c027702b95a9472a2a668e8637adccf28cf946', '{"seq":2,"prev":"d70d3572e8b1253f9f35bdc3600920837409172735777850d6af39a475df28e1","at":"2026-12-20T03:15:49.129Z","type":"change","body":{"by":1,"action":"pause","details":{"paused":true}}}');
INSERT INTO public.audit_record VALUES (3, '2026-12-20 03:15:49.265+00', 'change', NULL, '25b8f5937137372c37de105d0bc4117425709128e32c9ccc0e471725c49d697b', '{"seq":3,"prev":"350c76f4403ea6380aa30c6ef9c027702b95a9472a2a668e8637adccf28cf946","at":"2026-12-20T03:15:49.265Z","type":"change","body":{"by":1,"action":"set-schedule","details":{"intervalMinutes":30,"gateClosureSeconds":1800,"deadlineSeconds":0}}}');
INSERT INTO public.audit_record VALUES (4, '2026-12-20 03:15:49.405+00', 'change', NULL, 'a4e84a12beb33a84187fded085e491252dd970fd15a70ea821fa49269e0d14ca', '{"seq":4,"prev":"25b8f5937137372c37de105d0bc4117425709128e32c9ccc0e471725c49d697b","at":"2026-12-20T03:15:49.405Z","type":"change","body":{"by":1,"action":"set-limits","details":{"windows":[]}}}');
INSERT INTO public.audit_record VALUES (5, '2026-12-20 03:15:49.503+00', 'change', NULL, '21a3e7f0be2bff82c2d7fc22293197d4426c69ec76220222bb675a13eeadd9e0', '{"seq":5,"prev":"a4e84a12beb33a84187fded085e491252dd970fd15a70ea821fa49269e0d14ca","at":"2026-12-20T03:15:49.503Z","type":"change","body":{"by":1,"action":"set-network","details":{"lines":[]}}}');
INSERT INTO public.audit_record VALUES (6, '2026-12-20 03:15:49.831+00', 'change', NULL, '8778000f89a0a16f219b73d17a3036256e5793ddad0420dfb14cd303cdd4a73e', '{"seq":6,"prev":"21a3e7f0be2bff82c2d7fc22293197d4426c69ec76220222bb675a13eeadd9e0","at":"2026-12-20T03:15:49.831Z","type":"change","body":{"by":1,"action":"load-market","details":{"profile":{"name":"pair","currency":"EUR","timeZone":"Europe/Vienna","settings":{"algorithm":"fast","toleranceKw":1.0E-7,"maxRounds":100},"bidTimeoutMillis":30000},"intervalMinutes":30,"network":{"rootBus":"0","lines":[{"fromBus":"0","toBus":"1","limitKw":2.0}],"constraints":[]},"tariff":{"periods":[{"from":"00:00:00","buyPrice":0.3,"sellPrice":0.1}]},"communities":[{"id":"east","bus":"0","elasticity":0.01},{"id":"west","bus":"1","elasticity":0.01}]}}}');
INSERT INTO public.audit_record VALUES (7, '2026-12-20 03:15:49.954+00', 'change', NULL, '71ea77bbd1a2bd0320c144b68518c74cefb731d7f020128c085021cd22b6077f', '{"seq":7,"prev":"8778000f89a0a16f219b73d17a3036256e5793ddad0420dfb14cd303cdd4a73e","at":"2026-12-20T03:15:49.954Z","type":"change","body":{"by":1,"action":"save-members","details":{"community":"east","members":[{"id":"ann"}],"added":["ann"]}}}');
INSERT INTO public.audit_record VALUES (8, '2026-12-20 03:15:49.996+00', 'change', NULL, '7fa05256753a70f6d42bb5bea24a28c27a98c08a2ec589bfb2bf5bb288838130', '{"seq":8,"prev":"71ea77bbd1a2bd0320c144b68518c74cefb731d7f020128c085021cd22b6077f","at":"2026-12-20T03:15:49.996Z","type":"change","body":{"by":1,"action":"save-members","details":{"community":"west","members":[{"id":"bob"}],"added":["bob"]}}}');
INSERT INTO public.audit_record VALUES (9, '2026-12-20 03:15:50.107+00', 'change', NULL, '87fa08ee0e737babd880673cc6250a56a2593dfbb5d3c7e0071e92ac0ab8e550', '{"seq":9,"prev":"7fa05256753a70f6d42bb5bea24a28c27a98c08a2ec589bfb2bf5bb288838130","at":"2026-12-20T03:15:50.107Z","type":"change","body":{"by":1,"action":"issue-keys","details":[{"id":2,"role":"node","communities":["east","west"],"createdAt":"2026-12-20T03:15:50.101Z"}]}}');
INSERT INTO public.audit_record VALUES (10, '2026-12-20 03:15:51.32+00', 'change', NULL, '691739e99e49a3693f4f41ed3f61cc1b47ea095f211800b6b6915e643d2d7545', '{"seq":10,"prev":"87fa08ee0e737babd880673cc6250a56a2593dfbb5d3c7e0071e92ac0ab8e550","at":"2026-12-20T03:15:51.320Z","type":"change","body":{"by":1,"action":"approve-node","details":{"id":1,"key":2,"url":"http://127.0.0.1:37519"}}}');
INSERT INTO public.audit_record VALUES (11, '2026-12-20 03:15:51.377+00', 'change', NULL, '9b8bb58c87de30ea2fdb323fe050498be25aedc67df77b8e6b959d32ca562b21', '{"seq":11,"prev":"691739e99e49a3693f4f41ed3f61cc1b47ea095f211800b6b6915e643d2d7545","at":"2026-12-20T03:15:51.377Z","type":"change","body":{"by":1,"action":"issue-keys","details":[{"id":3,"role":"gateway","communities":["east"],"createdAt":"2026-12-20T03:15:51.368Z"}]}}');
INSERT INTO public.audit_record VALUES (12, '2026-12-20 03:15:51.446+00', 'change', NULL, '55f53feb5ca76cea66fa9d89325c2dbfe5067bfe425572fc99b3fcf0918c095a', '{"seq":12,"prev":"9b8bb58c87de30ea2fdb323fe050498be25aedc67df77b8e6b959d32ca562b21","at":"2026-12-20T03:15:51.446Z","type":"change","body":{"by":1,"action":"issue-keys","details":[{"id":4,"role":"gateway","communities":["west"],"createdAt":"2026-12-20T03:15:51.418Z"}]}}');
INSERT INTO public.audit_record VALUES (13, '2026-12-20 03:15:52.271+00', 'change', NULL, 'f744794e89d239037a02bebb9166436139e8961fc1ff5c43deb52b07f6795fe9', '{"seq":13,"prev":"55f53feb5ca76cea66fa9d89325c2dbfe5067bfe425572fc99b3fcf0918c095a","at":"2026-12-20T03:15:52.271Z","type":"change","body":{"action":"assign-nodes","details":{"east":1,"west":1}}}');
INSERT INTO public.audit_record VALUES (14, '2026-12-20 03:15:52.457+00', 'opened', 1, 'b36b443f7bcc8266bc3305aaaab3090a715883eeed11df21129bc9acff8d598f', '{"seq":14,"prev":"f744794e89d239037a02bebb9166436139e8961fc1ff5c43deb52b07f6795fe9","at":"2026-12-20T03:15:52.457Z","type":"opened","clearing":1,"body":{"interval":{"start":"2026-06-01T12:00:00Z","end":"2026-06-01T12:30:00Z"},"deadline":"2026-12-20T03:45:52.453Z","by":1}}');
INSERT INTO public.audit_record VALUES (15, '2026-12-20 03:15:52.493+00', 'input', 1, '2f5fb98a0cd8b5bca52ce339c17bf79f7e38030e9c4ceddadf08a00e0b4329cb', '{"seq":15,"prev":"b36b443f7bcc8266bc3305aaaab3090a715883eeed11df21129bc9acff8d598f","at":"2026-12-20T03:15:52.493Z","type":"input","clearing":1,"body":{"attempt":1,"currency":"EUR","market":{"utility":{"buyPrice":0.3,"sellPrice":0.1},"rootBus":"0","lines":[{"fromBus":"0","toBus":"1","limitKw":2.0}],"communities":[{"id":"east","bus":"0","elasticity":0.01},{"id":"west","bus":"1","elasticity":0.01}],"constraints":[]},"settings":{"algorithm":"fast","toleranceKw":1.0E-7,"maxRounds":100},"members":[{"community":"east","prosumers":["ann"],"maxShareKw":{}},{"community":"west","prosumers":["bob"],"maxShareKw":{}}]}}');
INSERT INTO public.audit_record VALUES (16, '2026-12-20 03:15:52.875+00', 'round', 1, 'dd2807ff7d6c344576d7a8280f71bcbeb4c400a97528ff7fbbe914371c88e1b9', '{"seq":16,"prev":"2f5fb98a0cd8b5bca52ce339c17bf79f7e38030e9c4ceddadf08a00e0b4329cb","at":"2026-12-20T03:15:52.875Z","type":"round","clearing":1,"body":{"number":1,"prices":{"balancePrice":0.2,"congestionPrices":[0.0]},"basePrices":[0.2,0.2],"replies":[{"community":"east","sharingPrice":0.2,"exportKw":8.0,"exchanges":1,"samples":{"prices":[0.10000000000000002,0.11250000000000002,0.125,0.1375,0.15000000000000002,0.1625,0.17500000000000002,0.1875,0.2,0.21250000000000002,0.225,0.23750000000000002,0.25,0.2625,0.275,0.2875,0.3],"exportsKw":[1.3877787807814457E-15,1.250000000000001,2.4999999999999996,3.7500000000000004,5.000000000000002,6.25,7.500000000000001,8.0,8.0,8.0,8.0,8.0,8.0,8.0,8.0,8.0,8.0]},"restarted":true,"exclusions":[]},{"community":"west","sharingPrice":0.2,"exportKw":-5.0,"exchanges":1,"samples":{"prices":[0.10000000000000002,0.11250000000000002,0.125,0.1375,0.15000000000000002,0.1625,0.17500000000000002,0.1875,0.2,0.21250000000000002,0.225,0.23750000000000002,0.25,0.2625,0.275,0.2875,0.3],"exportsKw":[-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-5.0,-4.999999999999999,-3.749999999999998,-2.4999999999999964,-1.250000000000001,0.0]},"restarted":true,"exclusions":[]}],"residuals":{"imbalanceKw":3.0,"overloadKw":3.0,"slackKw":0.0,"communityErrorKw":13.0}}}');
INSERT INTO public.audit_record VALUES (21, '2026-12-20 03:15:53.222+00', 'opened', 2, 'bcd02a29f2bc64d598690cee722fa20935157ca8c33ca78bf684a95fe07bba34', '{"seq":21,"prev":"312574b742af2cb9db4fd3e83970425288b13ed5707e4a51f4864f370eb5301c","at":"2026-12-20T03:15:53.222Z","type":"opened","clearing":2,"body":{"interval":{"start":"2026-06-01T12:30:00Z","end":"2026-06-01T13:00:00Z"},"deadline":"2026-12-20T03:45:53.218Z","by":1}}');
INSERT INTO public.audit_record VALUES (17, '2026-12-20 03:15:52.98+00', 'round', 1, 'c7f9a4e058c081f259ff206e4211c0749032f2ae0465393369ff46e41eafdc2b', '{"seq":17,"prev":"dd2807ff7d6c344576d7a8280f71bcbeb4c400a97528ff7fbbe914371c88e1b9","at":"2026-12-20T03:15:52.980Z","type":"round","clearing":1,"body":{"number":2,"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"basePrices":[0.14,0.26],"replies":[{"community":"east","sharingPrice":0.12000000000000001,"exportKw":2.0000000000000004,"exchanges":1,"samples":{"prices":[0.11295000000000002,0.11437500000000002,0.11625000000000002,0.11797500000000001,0.11910000000000001,0.11970000000000001,0.119925,0.11998500000000001,0.12000000000000001,0.12001,0.12005,0.12020000000000002,0.12060000000000001,0.12135000000000001,0.1225,0.12375,0.1247],"exportsKw":[1.2950000000000017,1.4375000000000013,1.6250000000000013,1.7975000000000005,1.9100000000000006,1.9700000000000009,1.9924999999999997,1.9985000000000004,2.0000000000000004,2.001,2.005,2.020000000000001,2.0600000000000005,2.1350000000000007,2.249999999999999,2.374999999999999,2.4699999999999998]},"restarted":false,"exclusions":[]},{"community":"west","sharingPrice":0.28,"exportKw":-1.9999999999999962,"exchanges":1,"samples":{"prices":[0.27530000000000004,0.27625,0.2775,0.27865,0.27940000000000004,0.27980000000000005,0.27995000000000003,0.27999,0.28,0.280015,0.280075,0.28030000000000005,0.28090000000000004,0.282025,0.28375,0.285625,0.28704999999999997],"exportsKw":[-2.4699999999999944,-2.374999999999999,-2.2499999999999964,-2.134999999999998,-2.059999999999995,-2.0199999999999942,-2.0049999999999955,-2.0009999999999972,-1.9999999999999962,-1.9984999999999975,-1.992499999999997,-1.969999999999994,-1.909999999999995,-1.7974999999999963,-1.6249999999999987,-1.4374999999999971,-1.2950000000000017]},"restarted":false,"exclusions":[]}],"residuals":{"imbalanceKw":4.218847493575595E-15,"overloadKw":0.0,"slackKw":3.774758283725532E-15,"communityErrorKw":5.551115123125783E-15}}}');
INSERT INTO public.audit_record VALUES (18, '2026-12-20 03:15:53.039+00', 'awards', 1, '48552f11b3d6250e033cdadfb78ab5e2582a935a0736e2b60525112ea3b3b580', '{"seq":18,"prev":"c7f9a4e058c081f259ff206e4211c0749032f2ae0465393369ff46e41eafdc2b","at":"2026-12-20T03:15:53.039Z","type":"awards","clearing":1,"body":{"communities":[{"community":"east","sharingPrice":0.12000000000000001,"prosumers":["ann"],"sharedKw":[2.0000000000000004],"salt":"87c81f6d94d05a94229bc61b535d1d5e"},{"community":"west","sharingPrice":0.28,"prosumers":["bob"],"sharedKw":[-1.9999999999999962],"salt":"7e31635ee59aed4462af7749b6059ab6"}]}}');
INSERT INTO public.audit_record VALUES (19, '2026-12-20 03:15:53.057+00', 'outcome', 1, 'f072db39661b94e6f615a8a9f84d152fe99c8a57b686163dd7ab1e7fc546376c', '{"seq":19,"prev":"48552f11b3d6250e033cdadfb78ab5e2582a935a0736e2b60525112ea3b3b580","at":"2026-12-20T03:15:53.057Z","type":"outcome","clearing":1,"body":{"attempt":1,"status":"cleared","rounds":2,"exchanges":2,"clearingSeconds":0.523676696,"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"communities":[{"community":"east","basePrice":0.14,"sharingPrice":0.12000000000000001,"netExportKw":2.0000000000000004},{"community":"west","basePrice":0.26,"sharingPrice":0.28,"netExportKw":-1.9999999999999962}],"flowsKw":[1.9999999999999962],"exclusions":[]}}');
INSERT INTO public.audit_record VALUES (20, '2026-12-20 03:15:53.065+00', 'signature', 1, '312574b742af2cb9db4fd3e83970425288b13ed5707e4a51f4864f370eb5301c', '{"seq":20,"prev":"f072db39661b94e6f615a8a9f84d152fe99c8a57b686163dd7ab1e7fc546376c","at":"2026-12-20T03:15:53.065Z","type":"signature","clearing":1,"body":{"clearing":1,"interval":{"start":"2026-06-01T12:00:00Z","end":"2026-06-01T12:30:00Z"},"status":"cleared","record":19,"recordHash":"f072db39661b94e6f615a8a9f84d152fe99c8a57b686163dd7ab1e7fc546376c","awardsRoot":"bf477a4db7f6315c7e8ff6afb33344315fa10438a4f4323270034644119b8a60","publicKey":"MCowBQYDK2VwAyEA6vYghnP0FbHhuOsNwxZhoK6NdCEaXJXZX6Wv0IGK2kk","signature":"b2jHyKsSKi7I_pnigFnIxqY3R1wcc8lRGdZPTtlsRcQxPMvgfTsmzYNNcobh8y8v-pPJ7s70IxmrlVRWHreCBQ"}}');
INSERT INTO public.audit_record VALUES (22, '2026-12-20 03:15:53.238+00', 'input', 2, '05ec82a9410efa31b33fcda28305359b9aa26e74e406c6506f3698db073385c9', '{"seq":22,"prev":"bcd02a29f2bc64d598690cee722fa20935157ca8c33ca78bf684a95fe07bba34","at":"2026-12-20T03:15:53.238Z","type":"input","clearing":2,"body":{"attempt":1,"currency":"EUR","market":{"utility":{"buyPrice":0.3,"sellPrice":0.1},"rootBus":"0","lines":[{"fromBus":"0","toBus":"1","limitKw":2.0}],"communities":[{"id":"east","bus":"0","elasticity":0.01},{"id":"west","bus":"1","elasticity":0.01}],"constraints":[]},"settings":{"algorithm":"fast","toleranceKw":1.0E-7,"maxRounds":100},"start":{"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"sharingPrices":{"east":0.12000000000000001,"west":0.28}},"members":[{"community":"east","prosumers":["ann"],"maxShareKw":{}},{"community":"west","prosumers":["bob"],"maxShareKw":{}}]}}');
INSERT INTO public.audit_record VALUES (23, '2026-12-20 03:15:53.288+00', 'round', 2, '66108b9963916d59a13267d93116aae349c1a75bcc0b6a8aec4d12b4e785576d', '{"seq":23,"prev":"05ec82a9410efa31b33fcda28305359b9aa26e74e406c6506f3698db073385c9","at":"2026-12-20T03:15:53.288Z","type":"round","clearing":2,"body":{"number":1,"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"basePrices":[0.14,0.26],"replies":[{"community":"east","sharingPrice":0.12000000000000001,"exportKw":2.0000000000000004,"exchanges":1,"samples":{"prices":[0.1,0.10500000000000001,0.11000000000000001,0.11460000000000001,0.11760000000000001,0.11920000000000001,0.1198,0.11996000000000001,0.12000000000000001,0.12036000000000001,0.1218,0.1272,0.1416,0.16860000000000003,0.21000000000000002,0.255,0.3],"exportsKw":[0.0,0.5000000000000004,1.0000000000000009,1.4600000000000002,1.7600000000000005,1.9200000000000008,1.9799999999999998,1.9960000000000004,2.0000000000000004,2.0360000000000005,2.18,2.72,4.16,6.860000000000002,8.0,8.0,8.0]},"restarted":true,"exclusions":[]},{"community":"west","sharingPrice":0.28,"exportKw":-1.9999999999999962,"exchanges":1,"samples":{"prices":[0.1,0.14500000000000002,0.19,0.23140000000000002,0.2584,0.27280000000000004,0.2782,0.27964,0.28,0.28004,0.2802,0.28080000000000005,0.28240000000000004,0.28540000000000004,0.29000000000000004,0.295,0.3],"exportsKw":[-5.0,-5.0,-5.0,-5.0,-4.159999999999997,-2.7199999999999944,-2.179999999999999,-2.0359999999999987,-1.9999999999999962,-1.9959999999999978,-1.9799999999999984,-1.919999999999994,-1.759999999999995,-1.4599999999999946,-0.9999999999999953,-0.5000000000000004,0.0]},"restarted":true,"exclusions":[]}],"residuals":{"imbalanceKw":4.218847493575595E-15,"overloadKw":0.0,"slackKw":3.774758283725532E-15,"communityErrorKw":5.551115123125783E-15}}}');
INSERT INTO public.audit_record VALUES (24, '2026-12-20 03:15:53.309+00', 'awards', 2, 'c9f8d10a66103686394f425e9a4a46c720ae7de28af7df71431b22257eee7be8', '{"seq":24,"prev":"66108b9963916d59a13267d93116aae349c1a75bcc0b6a8aec4d12b4e785576d","at":"2026-12-20T03:15:53.309Z","type":"awards","clearing":2,"body":{"communities":[{"community":"east","sharingPrice":0.12000000000000001,"prosumers":["ann"],"sharedKw":[2.0000000000000004],"salt":"4b712357356e0686bbdb1e9f16a7cd24"},{"community":"west","sharingPrice":0.28,"prosumers":["bob"],"sharedKw":[-1.9999999999999962],"salt":"8504d0e8944fa646eeeebbe519305376"}]}}');
INSERT INTO public.audit_record VALUES (25, '2026-12-20 03:15:53.315+00', 'outcome', 2, 'e8ee72466e45fbc72e1b02cb0bbf2a3783e8f58b38354e020cc60692c25c4e4f', '{"seq":25,"prev":"c9f8d10a66103686394f425e9a4a46c720ae7de28af7df71431b22257eee7be8","at":"2026-12-20T03:15:53.315Z","type":"outcome","clearing":2,"body":{"attempt":1,"status":"cleared","rounds":1,"exchanges":1,"clearingSeconds":0.063745151,"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"communities":[{"community":"east","basePrice":0.14,"sharingPrice":0.12000000000000001,"netExportKw":2.0000000000000004},{"community":"west","basePrice":0.26,"sharingPrice":0.28,"netExportKw":-1.9999999999999962}],"flowsKw":[1.9999999999999962],"exclusions":[]}}');
INSERT INTO public.audit_record VALUES (26, '2026-12-20 03:15:53.321+00', 'signature', 2, '71779d3343be269441f548e75188e6850cfe61980e40a13ef6f12f3ad6563b04', '{"seq":26,"prev":"e8ee72466e45fbc72e1b02cb0bbf2a3783e8f58b38354e020cc60692c25c4e4f","at":"2026-12-20T03:15:53.321Z","type":"signature","clearing":2,"body":{"clearing":2,"interval":{"start":"2026-06-01T12:30:00Z","end":"2026-06-01T13:00:00Z"},"status":"cleared","record":25,"recordHash":"e8ee72466e45fbc72e1b02cb0bbf2a3783e8f58b38354e020cc60692c25c4e4f","awardsRoot":"93f406e35a790f767a84e45de12002bd4b8478bab53edb9e1bb511abd560ded8","publicKey":"MCowBQYDK2VwAyEA6vYghnP0FbHhuOsNwxZhoK6NdCEaXJXZX6Wv0IGK2kk","signature":"WLOfFCsV10S3wCjN1vu6NudXFapJz2-VF6lFt164TH21MfixBrtyJOE3HBzS6ix-zkWkVPubd49gcMHnZfDZBA"}}');
INSERT INTO public.audit_record VALUES (28, '2026-12-20 03:15:53.733+00', 'change', NULL, '0dabf95535751104cd6a8f7492b4fa10392d98a3b02ed08e2cc5adaaa3016b70', '{"seq":28,"prev":"719594756f202963823c7f54e983dcc51f71b07edd54ace40ae8e4de803d257b","at":"2026-12-20T03:15:53.733Z","type":"change","body":{"by":1,"action":"save-readings","details":{"community":"west","saved":{"added":0,"corrected":1,"unchanged":0,"ledgerEntries":1},"sha256":"7cb60cf5b6e4bb9a0a83951af4d0a6fd40cbe44b91f195c8577d0152a351416e"}}}');
INSERT INTO public.audit_record VALUES (29, '2026-12-20 03:15:53.953+00', 'change', NULL, '89f4766c1031958522842564760046e070cb55e61252a9543683a916eb2bf04d', '{"seq":29,"prev":"0dabf95535751104cd6a8f7492b4fa10392d98a3b02ed08e2cc5adaaa3016b70","at":"2026-12-20T03:15:53.953Z","type":"change","body":{"by":1,"action":"remove-node","details":{"id":1,"key":2,"url":"http://127.0.0.1:37519"}}}');
INSERT INTO public.audit_record VALUES (27, '2026-12-20 03:15:53.681+00', 'change', NULL, '719594756f202963823c7f54e983dcc51f71b07edd54ace40ae8e4de803d257b', '{"seq":27,"prev":"71779d3343be269441f548e75188e6850cfe61980e40a13ef6f12f3ad6563b04","at":"2026-12-20T03:15:53.681Z","type":"change","body":{"by":1,"action":"save-readings","details":{"community":"west","saved":{"added":1,"corrected":0,"unchanged":0,"ledgerEntries":1},"sha256":"1c672b0fe6e6e7ee5ba580b57e0a318cfe7d4b5fc156b91d27c7b9e579260213"}}}');
INSERT INTO public.audit_record VALUES (30, '2026-12-20 03:15:53.995+00', 'opened', 3, '96447d393abd3f8001b35120124e85e8c1d13020aceb2ae69b97c5292a47dd81', '{"seq":30,"prev":"89f4766c1031958522842564760046e070cb55e61252a9543683a916eb2bf04d","at":"2026-12-20T03:15:53.995Z","type":"opened","clearing":3,"body":{"interval":{"start":"2026-06-01T13:00:00Z","end":"2026-06-01T13:30:00Z"},"deadline":"2026-12-20T03:45:53.992Z","by":1}}');
INSERT INTO public.audit_record VALUES (35, '2026-12-20 03:15:54.261+00', 'change', NULL, 'e8ad1b48ca8fcaaaacc364455ce2af491b4a4e1f1bf7531e993a41ff97b060e1', '{"seq":35,"prev":"7db4e5abd381935670de6be9899817cb2017bbe97f330e7c8a63c4f0366dfe86","at":"2026-12-20T03:15:54.261Z","type":"change","body":{"by":1,"action":"issue-keys","details":[{"id":5,"role":"prosumer","communities":["west"],"prosumers":["bob"],"createdAt":"2026-12-20T03:15:54.256Z"}]}}');
INSERT INTO public.audit_record VALUES (31, '2026-12-20 03:15:54.013+00', 'input', 3, '41b3c2a9814676faa02fc3e734dc136cbb5a148635d7022fc0de988a4c1fbbba', '{"seq":31,"prev":"96447d393abd3f8001b35120124e85e8c1d13020aceb2ae69b97c5292a47dd81","at":"2026-12-20T03:15:54.013Z","type":"input","clearing":3,"body":{"attempt":1,"currency":"EUR","market":{"utility":{"buyPrice":0.3,"sellPrice":0.1},"rootBus":"0","lines":[{"fromBus":"0","toBus":"1","limitKw":2.0}],"communities":[{"id":"east","bus":"0","elasticity":0.01},{"id":"west","bus":"1","elasticity":0.01}],"constraints":[]},"settings":{"algorithm":"fast","toleranceKw":1.0E-7,"maxRounds":100},"start":{"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"sharingPrices":{"east":0.12000000000000001,"west":0.28}},"members":[{"community":"east","prosumers":["ann"],"maxShareKw":{}},{"community":"west","prosumers":["bob"],"maxShareKw":{}}]}}');
INSERT INTO public.audit_record VALUES (32, '2026-12-20 03:15:54.035+00', 'round', 3, 'f937bf5092ad29fda021d4f85729b739c5bf281cc94ade3d1d17cbdf7d1497bc', '{"seq":32,"prev":"41b3c2a9814676faa02fc3e734dc136cbb5a148635d7022fc0de988a4c1fbbba","at":"2026-12-20T03:15:54.035Z","type":"round","clearing":3,"body":{"number":1,"prices":{"balancePrice":0.14,"congestionPrices":[-0.12]},"basePrices":[0.14,0.26],"replies":[{"community":"east","sharingPrice":0.14,"exportKw":0.0,"exchanges":0,"samples":{"prices":[],"exportsKw":[]},"restarted":true,"exclusions":[{"community":"east","reason":"no-node","detail":"it has no approved node","standingBid":false}]},{"community":"west","sharingPrice":0.26,"exportKw":0.0,"exchanges":0,"samples":{"prices":[],"exportsKw":[]},"restarted":true,"exclusions":[{"community":"west","reason":"no-node","detail":"it has no approved node","standingBid":false}]}],"residuals":{"imbalanceKw":0.0,"overloadKw":0.0,"slackKw":2.0,"communityErrorKw":0.0}}}');
INSERT INTO public.audit_record VALUES (33, '2026-12-20 03:15:54.044+00', 'outcome', 3, '04e058c2feae13c50ae8d9cb62c19c0b2c2cb38fb9833b2365cabf2ed440daea', '{"seq":33,"prev":"f937bf5092ad29fda021d4f85729b739c5bf281cc94ade3d1d17cbdf7d1497bc","at":"2026-12-20T03:15:54.044Z","type":"outcome","clearing":3,"body":{"attempt":1,"status":"failed","reason":"no community had a node that answered","rounds":1,"exchanges":0,"clearingSeconds":0.012880311,"communities":[],"flowsKw":[],"exclusions":[{"community":"east","reason":"no-node","detail":"it has no approved node","standingBid":false},{"community":"west","reason":"no-node","detail":"it has no approved node","standingBid":false}]}}');
INSERT INTO public.audit_record VALUES (34, '2026-12-20 03:15:54.05+00', 'signature', 3, '7db4e5abd381935670de6be9899817cb2017bbe97f330e7c8a63c4f0366dfe86', '{"seq":34,"prev":"04e058c2feae13c50ae8d9cb62c19c0b2c2cb38fb9833b2365cabf2ed440daea","at":"2026-12-20T03:15:54.050Z","type":"signature","clearing":3,"body":{"clearing":3,"interval":{"start":"2026-06-01T13:00:00Z","end":"2026-06-01T13:30:00Z"},"status":"failed","record":33,"recordHash":"04e058c2feae13c50ae8d9cb62c19c0b2c2cb38fb9833b2365cabf2ed440daea","awardsRoot":"2e1cfa82b035c26cbbbdae632cea070514eb8b773f616aaeaf668e2f0be8f10d","publicKey":"MCowBQYDK2VwAyEA6vYghnP0FbHhuOsNwxZhoK6NdCEaXJXZX6Wv0IGK2kk","signature":"YaYZVTYFzt3s5B4UJ3fwMsq2xuLvsx2pifpmzKoaZWVu1AWVV8Z0SgZ1E5Eig73WXyW-6jCSvxJgUib7plvpAA"}}');

INSERT INTO public.clearing OVERRIDING SYSTEM VALUE VALUES (1, '2026-06-01 12:00:00+00', '2026-06-01 12:30:00+00', true, NULL, '2026-12-20 03:15:52.453+00', '2026-12-20 03:45:52.453+00');
INSERT INTO public.clearing OVERRIDING SYSTEM VALUE VALUES (2, '2026-06-01 12:30:00+00', '2026-06-01 13:00:00+00', true, NULL, '2026-12-20 03:15:53.218+00', '2026-12-20 03:45:53.218+00');
INSERT INTO public.clearing OVERRIDING SYSTEM VALUE VALUES (3, '2026-06-01 13:00:00+00', '2026-06-01 13:30:00+00', true, NULL, '2026-12-20 03:15:53.992+00', '2026-12-20 03:45:53.992+00');

INSERT INTO public.community OVERRIDING SYSTEM VALUE VALUES ('east', 1, '0', 0.01);
INSERT INTO public.community OVERRIDING SYSTEM VALUE VALUES ('west', 2, '1', 0.01);

INSERT INTO public.community_outcome VALUES (1, 'east', 0, 0.14, 0.12000000000000001, 2.0000000000000004, '{ann}', '{2.0000000000000004}', '87c81f6d94d05a94229bc61b535d1d5e', 'c1c8c110e46ed8505129ce61c59e35579bb384718c7151eaef6a77aed41960f8');
INSERT INTO public.community_outcome VALUES (1, 'west', 1, 0.26, 0.28, -1.9999999999999962, '{bob}', '{-1.9999999999999962}', '7e31635ee59aed4462af7749b6059ab6', '1ed3fce8804e354709d2e1e5d4503b204a3bb296b2cc421a60b374fd7634bbd7');
INSERT INTO public.community_outcome VALUES (2, 'east', 0, 0.14, 0.12000000000000001, 2.0000000000000004, '{ann}', '{2.0000000000000004}', '4b712357356e0686bbdb1e9f16a7cd24', '33208a4335938304e62fe8d6beb81e46284f430eed31c744ae4b51e97e4f7746');
INSERT INTO public.community_outcome VALUES (2, 'west', 1, 0.26, 0.28, -1.9999999999999962, '{bob}', '{-1.9999999999999962}', '8504d0e8944fa646eeeebbe519305376', '87db3d95c64e35af8e8600c000f3f7082f1eaddb82e4b16a5b63072321bc05be');

INSERT INTO public.exclusion VALUES (3, 0, 'east', NULL, 'no-node', 'it has no approved node', false);
INSERT INTO public.exclusion VALUES (3, 1, 'west', NULL, 'no-node', 'it has no approved node', false);

INSERT INTO public.flyway_schema_history VALUES (1, '1', 'registry', 'SQL', 'V1__registry.sql', 2091408109, 'postgres', '2026-12-20 03:15:44.314989', 21, true);
INSERT INTO public.flyway_schema_history VALUES (2, '2', 'clearings', 'SQL', 'V2__clearings.sql', -488468807, 'postgres', '2026-12-20 03:15:44.384303', 27, true);
INSERT INTO public.flyway_schema_history VALUES (3, '3', 'standing bids', 'SQL', 'V3__standing_bids.sql', -88425111, 'postgres', '2026-12-20 03:15:44.428', 4, true);
INSERT INTO public.flyway_schema_history VALUES (4, '4', 'settlement', 'SQL', 'V4__settlement.sql', -814774150, 'postgres', '2026-12-20 03:15:44.43861', 27, true);
INSERT INTO public.flyway_schema_history VALUES (5, '5', 'history', 'SQL', 'V5__history.sql', 1586834050, 'postgres', '2026-12-20 03:15:44.477356', 8, true);

INSERT INTO public.ledger_entry OVERRIDING SYSTEM VALUE VALUES (1, 1, 'market', '2026-12-20 03:15:53.399+00');
INSERT INTO public.ledger_entry OVERRIDING SYSTEM VALUE VALUES (2, 2, 'market', '2026-12-20 03:15:53.445+00');
INSERT INTO public.ledger_entry OVERRIDING SYSTEM VALUE VALUES (3, 1, 'meter', '2026-12-20 03:15:53.659+00');
INSERT INTO public.ledger_entry OVERRIDING SYSTEM VALUE VALUES (4, 1, 'correction', '2026-12-20 03:15:53.728+00');

INSERT INTO public.line_set VALUES ('3350b43ee06956b8eaee51f34ce31b73ae28ca7a50f2b721d2dd04fd9b1facd9', '{0}', '{1}');

INSERT INTO public.market VALUES (1, 16, '{"name":"pair","currency":"EUR","timeZone":"Europe/Vienna","settings":{"algorithm":"fast","toleranceKw":1.0E-7,"maxRounds":100},"bidTimeoutMillis":30000}', '{"rootBus":"0","lines":[{"fromBus":"0","toBus":"1","limitKw":2.0}],"constraints":[]}', '{"periods":[{"from":"00:00:00","buyPrice":0.3,"sellPrice":0.1}]}', '{"windows":[]}', '{"intervalMinutes":30,"gateClosureSeconds":1800,"deadlineSeconds":0}', NULL);

INSERT INTO public.meter_reading OVERRIDING SYSTEM VALUE VALUES (2, 'west', 'bob', true, '2026-06-01 12:00:00+00', '2026-06-01 12:30:00+00', 0.000000, '2026-12-20 03:15:53.636+00', NULL);
INSERT INTO public.meter_reading OVERRIDING SYSTEM VALUE VALUES (1, 'west', 'bob', false, '2026-06-01 12:00:00+00', '2026-06-01 12:30:00+00', 2.400000, '2026-12-20 03:15:53.636+00', '2026-12-20 03:15:53.714+00');
INSERT INTO public.meter_reading OVERRIDING SYSTEM VALUE VALUES (3, 'west', 'bob', false, '2026-06-01 12:00:00+00', '2026-06-01 12:30:00+00', 2.500000, '2026-12-20 03:15:53.714+00', NULL);

INSERT INTO public.outcome VALUES (1, 1, 'cleared', NULL, 2, 2, 0.523676696, '2026-12-20 03:15:53.069+00', 0.14, 0.3, 0.1, 19);
INSERT INTO public.outcome VALUES (2, 1, 'cleared', NULL, 1, 1, 0.063745151, '2026-12-20 03:15:53.322+00', 0.14, 0.3, 0.1, 25);
INSERT INTO public.outcome VALUES (3, 1, 'failed', 'no community had a node that answered', 1, 0, 0.012880311, '2026-12-20 03:15:54.052+00', NULL, 0.3, 0.1, 33);

INSERT INTO public.outcome_lines VALUES (1, '3350b43ee06956b8eaee51f34ce31b73ae28ca7a50f2b721d2dd04fd9b1facd9', '{1.9999999999999962}', '{-0.12}', '{2}');
INSERT INTO public.outcome_lines VALUES (2, '3350b43ee06956b8eaee51f34ce31b73ae28ca7a50f2b721d2dd04fd9b1facd9', '{1.9999999999999962}', '{-0.12}', '{2}');

INSERT INTO public.outcome_totals VALUES (1, 1.0000000000000002, 0.12000000000000001, 0.28, 1);
INSERT INTO public.outcome_totals VALUES (2, 1.0000000000000002, 0.12000000000000001, 0.28, 1);

INSERT INTO public.posting VALUES (1, 1, 'member', 'sharing', 'east', 'ann', 1.000000, 0.120000);
INSERT INTO public.posting VALUES (1, 1, 'community', 'sharing', 'east', NULL, -1.000000, -0.120000);
INSERT INTO public.posting VALUES (1, 1, 'community', 'wide-area', 'east', NULL, 1.000000, 0.140000);
INSERT INTO public.posting VALUES (1, 1, 'member', 'sharing', 'west', 'bob', -1.000000, -0.280000);
INSERT INTO public.posting VALUES (1, 1, 'community', 'sharing', 'west', NULL, 1.000000, 0.280000);
INSERT INTO public.posting VALUES (1, 1, 'community', 'wide-area', 'west', NULL, -1.000000, -0.260000);
INSERT INTO public.posting VALUES (1, 1, 'congestion-rent', 'wide-area', NULL, NULL, 0.000000, 0.120000);
INSERT INTO public.posting VALUES (1, 1, 'rounding', 'imbalance', NULL, NULL, 0.000000, 0.000000);
INSERT INTO public.posting VALUES (1, 1, 'rounding', 'rounding', NULL, NULL, 0.000000, 0.000000);
INSERT INTO public.posting VALUES (2, 2, 'member', 'sharing', 'east', 'ann', 1.000000, 0.120000);
INSERT INTO public.posting VALUES (2, 2, 'community', 'sharing', 'east', NULL, -1.000000, -0.120000);
INSERT INTO public.posting VALUES (2, 2, 'community', 'wide-area', 'east', NULL, 1.000000, 0.140000);
INSERT INTO public.posting VALUES (2, 2, 'member', 'sharing', 'west', 'bob', -1.000000, -0.280000);
INSERT INTO public.posting VALUES (2, 2, 'community', 'sharing', 'west', NULL, 1.000000, 0.280000);
INSERT INTO public.posting VALUES (2, 2, 'community', 'wide-area', 'west', NULL, -1.000000, -0.260000);
INSERT INTO public.posting VALUES (2, 2, 'congestion-rent', 'wide-area', NULL, NULL, 0.000000, 0.120000);
INSERT INTO public.posting VALUES (2, 2, 'rounding', 'imbalance', NULL, NULL, 0.000000, 0.000000);
INSERT INTO public.posting VALUES (2, 2, 'rounding', 'rounding', NULL, NULL, 0.000000, 0.000000);
INSERT INTO public.posting VALUES (3, 1, 'member', 'utility', 'west', 'bob', -1.400000, -0.420000);
INSERT INTO public.posting VALUES (3, 1, 'utility', 'utility', NULL, NULL, 1.400000, 0.420000);
INSERT INTO public.posting VALUES (4, 1, 'member', 'utility', 'west', 'bob', -0.100000, -0.030000);
INSERT INTO public.posting VALUES (4, 1, 'utility', 'utility', NULL, NULL, 0.100000, 0.030000);

INSERT INTO public.prosumer OVERRIDING SYSTEM VALUE VALUES ('ann', 1, 'east', NULL);
INSERT INTO public.prosumer OVERRIDING SYSTEM VALUE VALUES ('bob', 2, 'west', NULL);

INSERT INTO public.round VALUES (1, 1, 1, 1, 0.2, 3, 3, 0, 13, 16);
INSERT INTO public.round VALUES (1, 1, 2, 1, 0.14, 4.218847493575595e-15, 0, 3.774758283725532e-15, 5.551115123125783e-15, 17);
INSERT INTO public.round VALUES (2, 1, 1, 1, 0.14, 4.218847493575595e-15, 0, 3.774758283725532e-15, 5.551115123125783e-15, 23);
INSERT INTO public.round VALUES (3, 1, 1, 0, 0.14, 0, 0, 2, 0, 32);

INSERT INTO public.settlement VALUES (1, 'EUR');
INSERT INTO public.settlement VALUES (2, 'EUR');

SELECT pg_catalog.setval('public.api_key_id_seq', 5, true);

SELECT pg_catalog.setval('public.clearing_id_seq', 3, true);

SELECT pg_catalog.setval('public.community_position_seq', 2, true);

SELECT pg_catalog.setval('public.ledger_entry_id_seq', 4, true);

SELECT pg_catalog.setval('public.meter_reading_id_seq', 3, true);

SELECT pg_catalog.setval('public.node_id_seq', 1, true);

SELECT pg_catalog.setval('public.payback_rule_id_seq', 1, false);

SELECT pg_catalog.setval('public.prosumer_position_seq', 2, true);

ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_hash_key UNIQUE (hash);

ALTER TABLE ONLY public.api_key
    ADD CONSTRAINT api_key_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.assignment
    ADD CONSTRAINT assignment_pkey PRIMARY KEY (community);

ALTER TABLE ONLY public.attempt
    ADD CONSTRAINT attempt_pkey PRIMARY KEY (clearing_id, number);

ALTER TABLE ONLY public.audit_record
    ADD CONSTRAINT audit_record_pkey PRIMARY KEY (seq);

ALTER TABLE ONLY public.clearing
    ADD CONSTRAINT clearing_idempotency_key_key UNIQUE (idempotency_key);

ALTER TABLE ONLY public.clearing
    ADD CONSTRAINT clearing_interval_start_key UNIQUE (interval_start);

ALTER TABLE ONLY public.clearing
    ADD CONSTRAINT clearing_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.clearing
    ADD CONSTRAINT clearing_tstzrange_excl EXCLUDE USING gist (tstzrange(interval_start, interval_end) WITH &&);

ALTER TABLE ONLY public.community_outcome
    ADD CONSTRAINT community_outcome_pkey PRIMARY KEY (clearing_id, community);

ALTER TABLE ONLY public.community
    ADD CONSTRAINT community_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.exclusion
    ADD CONSTRAINT exclusion_pkey PRIMARY KEY (clearing_id, "position");

ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);

ALTER TABLE ONLY public.ledger_entry
    ADD CONSTRAINT ledger_entry_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.line_set
    ADD CONSTRAINT line_set_pkey PRIMARY KEY (hash);

ALTER TABLE ONLY public.market
    ADD CONSTRAINT market_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.meter_reading
    ADD CONSTRAINT meter_reading_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.node
    ADD CONSTRAINT node_key_id_url_key UNIQUE (key_id, url);

ALTER TABLE ONLY public.node
    ADD CONSTRAINT node_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.outcome_lines
    ADD CONSTRAINT outcome_lines_pkey PRIMARY KEY (clearing_id);

ALTER TABLE ONLY public.outcome
    ADD CONSTRAINT outcome_pkey PRIMARY KEY (clearing_id);

ALTER TABLE ONLY public.outcome_totals
    ADD CONSTRAINT outcome_totals_pkey PRIMARY KEY (clearing_id);

ALTER TABLE ONLY public.payback_rule
    ADD CONSTRAINT payback_rule_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.prosumer
    ADD CONSTRAINT prosumer_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.round
    ADD CONSTRAINT round_pkey PRIMARY KEY (clearing_id, attempt, number);

ALTER TABLE ONLY public.settlement
    ADD CONSTRAINT settlement_pkey PRIMARY KEY (clearing_id);

ALTER TABLE ONLY public.standing_bid
    ADD CONSTRAINT standing_bid_pkey PRIMARY KEY (prosumer, starts_at);

CREATE INDEX audit_record_clearing_id_idx ON public.audit_record USING btree (clearing_id);

CREATE INDEX community_outcome_community_clearing_id_idx ON public.community_outcome USING btree (community, clearing_id);

CREATE INDEX exclusion_community_clearing_id_idx ON public.exclusion USING btree (community, clearing_id);

CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);

CREATE INDEX ledger_entry_clearing_id_idx ON public.ledger_entry USING btree (clearing_id);

CREATE UNIQUE INDEX meter_reading_community_prosumer_starts_at_is_export_idx ON public.meter_reading USING btree (community, prosumer, starts_at, is_export) WHERE (superseded_at IS NULL);

CREATE INDEX meter_reading_ends_at_idx ON public.meter_reading USING btree (ends_at);

CREATE INDEX posting_clearing_id_community_idx ON public.posting USING btree (clearing_id, community);

CREATE INDEX posting_community_prosumer_clearing_id_idx ON public.posting USING btree (community, prosumer, clearing_id);

CREATE INDEX prosumer_community_idx ON public.prosumer USING btree (community);

CREATE INDEX standing_bid_ends_at_idx ON public.standing_bid USING btree (ends_at);

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.attempt FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.audit_record FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.clearing FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.community_outcome FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.exclusion FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.ledger_entry FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.line_set FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.outcome FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.outcome_lines FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.outcome_totals FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.payback_rule FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.posting FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.round FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.settlement FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

CREATE TRIGGER balanced AFTER INSERT ON public.posting REFERENCING NEW TABLE AS added FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_unbalanced();

CREATE TRIGGER fence BEFORE INSERT ON public.attempt FOR EACH ROW EXECUTE FUNCTION public.refuse_after_outcome();

CREATE TRIGGER fence BEFORE INSERT ON public.community_outcome FOR EACH ROW EXECUTE FUNCTION public.refuse_after_outcome();

CREATE TRIGGER fence BEFORE INSERT ON public.exclusion FOR EACH ROW EXECUTE FUNCTION public.refuse_after_outcome();

CREATE TRIGGER fence BEFORE INSERT ON public.outcome FOR EACH ROW EXECUTE FUNCTION public.refuse_stale_attempt();

CREATE TRIGGER fence BEFORE INSERT ON public.round FOR EACH ROW EXECUTE FUNCTION public.refuse_stale_attempt();

ALTER TABLE ONLY public.assignment
    ADD CONSTRAINT assignment_community_fkey FOREIGN KEY (community) REFERENCES public.community(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.assignment
    ADD CONSTRAINT assignment_node_id_fkey FOREIGN KEY (node_id) REFERENCES public.node(id) ON DELETE CASCADE;

ALTER TABLE ONLY public.attempt
    ADD CONSTRAINT attempt_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.clearing(id);

ALTER TABLE ONLY public.attempt
    ADD CONSTRAINT attempt_record_seq_fkey FOREIGN KEY (record_seq) REFERENCES public.audit_record(seq);

ALTER TABLE ONLY public.audit_record
    ADD CONSTRAINT audit_record_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.clearing(id);

ALTER TABLE ONLY public.community_outcome
    ADD CONSTRAINT community_outcome_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.outcome(clearing_id) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY public.exclusion
    ADD CONSTRAINT exclusion_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.outcome(clearing_id) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY public.ledger_entry
    ADD CONSTRAINT ledger_entry_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.settlement(clearing_id);

ALTER TABLE ONLY public.node
    ADD CONSTRAINT node_key_id_fkey FOREIGN KEY (key_id) REFERENCES public.api_key(id);

ALTER TABLE ONLY public.outcome
    ADD CONSTRAINT outcome_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.clearing(id);

ALTER TABLE ONLY public.outcome_lines
    ADD CONSTRAINT outcome_lines_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.outcome(clearing_id) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY public.outcome_lines
    ADD CONSTRAINT outcome_lines_line_set_fkey FOREIGN KEY (line_set) REFERENCES public.line_set(hash);

ALTER TABLE ONLY public.outcome
    ADD CONSTRAINT outcome_record_seq_fkey FOREIGN KEY (record_seq) REFERENCES public.audit_record(seq);

ALTER TABLE ONLY public.outcome_totals
    ADD CONSTRAINT outcome_totals_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.outcome(clearing_id) DEFERRABLE INITIALLY DEFERRED;

ALTER TABLE ONLY public.prosumer
    ADD CONSTRAINT prosumer_community_fkey FOREIGN KEY (community) REFERENCES public.community(id);

ALTER TABLE ONLY public.round
    ADD CONSTRAINT round_clearing_id_attempt_fkey FOREIGN KEY (clearing_id, attempt) REFERENCES public.attempt(clearing_id, number);

ALTER TABLE ONLY public.round
    ADD CONSTRAINT round_record_seq_fkey FOREIGN KEY (record_seq) REFERENCES public.audit_record(seq);

ALTER TABLE ONLY public.settlement
    ADD CONSTRAINT settlement_clearing_id_fkey FOREIGN KEY (clearing_id) REFERENCES public.outcome(clearing_id);

ALTER TABLE ONLY public.standing_bid
    ADD CONSTRAINT standing_bid_prosumer_fkey FOREIGN KEY (prosumer) REFERENCES public.prosumer(id) ON DELETE CASCADE;

