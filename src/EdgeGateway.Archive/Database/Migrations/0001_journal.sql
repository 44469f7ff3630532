CREATE TABLE recordings (
    key bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id uuid NOT NULL UNIQUE,
    gateway text NOT NULL,
    first_received_at timestamptz NOT NULL DEFAULT now(),
    last_received_at timestamptz NOT NULL DEFAULT now(),
    bytes bigint NOT NULL DEFAULT 0,
    -- Derived from the entries, and valid while summary_bytes = bytes.
    summary jsonb,
    summary_bytes bigint
) WITH (fillfactor = 70);

CREATE INDEX ON recordings (gateway, key);

-- Entries exactly as the gateway wrote them. The digest is part of the key, so two different entries under one
-- number are both kept. Recordings are numbered as they arrive, so old partitions fall quiet and stay out of the cache.
CREATE TABLE entries (
    recording bigint NOT NULL,
    run bigint NOT NULL,
    number bigint NOT NULL,
    position bigint NOT NULL,
    stream integer NOT NULL,
    kind smallint NOT NULL,
    digest bytea NOT NULL,
    envelope bytea NOT NULL,
    rest bytea NOT NULL,
    PRIMARY KEY (recording, run, number, digest)
) PARTITION BY RANGE (recording);

-- Coded samples do not compress, and trying costs more than all the rest of an insert.
ALTER TABLE entries ALTER COLUMN rest SET STORAGE EXTERNAL;

-- A stream's position is its time: position / rate seconds from the recording's start.
CREATE INDEX entries_by_time ON entries (recording, stream, position) WHERE kind = 2;

-- The unbroken chains of entries held, so that a gateway's question costs the same however long its run is.
CREATE TABLE holdings (
    recording bigint NOT NULL,
    run bigint NOT NULL,
    first bigint NOT NULL,
    last bigint NOT NULL,
    previous bytea NOT NULL,
    digest bytea NOT NULL,
    PRIMARY KEY (recording, run, last, digest)
);

CREATE INDEX ON holdings (recording, run, first);

CREATE FUNCTION add_recording(new_id uuid, owner text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    per_partition constant bigint := 1024;
    low bigint;
    part text;
BEGIN
    INSERT INTO recordings (id, gateway) VALUES (new_id, owner) ON CONFLICT (id) DO NOTHING
    RETURNING key / per_partition * per_partition INTO low;
    part := 'entries_' || low;
    IF low IS NOT NULL AND to_regclass(part) IS NULL THEN
        PERFORM pg_advisory_xact_lock(hashtext('entries partitions'));
        IF NOT EXISTS (SELECT FROM pg_class WHERE relname = part AND relnamespace = current_schema()::regnamespace) THEN
            -- Attaching, unlike PARTITION OF, does not wait for readers of the other partitions.
            EXECUTE format('CREATE TABLE %I (LIKE entries INCLUDING ALL)', part);
            EXECUTE format('ALTER TABLE entries ATTACH PARTITION %I FOR VALUES FROM (%s) TO (%s)', part, low, low + per_partition);
        END IF;
    END IF;
END $$;

-- Adds one entry and joins it to the chains on either side. The caller holds the recording's row lock.
CREATE FUNCTION add_entry(
    in_recording bigint, in_run bigint, in_number bigint, in_position bigint, in_stream integer, in_kind smallint,
    in_digest bytea, in_previous bytea, in_envelope bytea, in_rest bytea) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    before holdings;
    after holdings;
BEGIN
    INSERT INTO entries VALUES (in_recording, in_run, in_number, in_position, in_stream, in_kind, in_digest, in_envelope, in_rest)
    ON CONFLICT DO NOTHING;
    IF NOT FOUND THEN
        RETURN 0;
    END IF;

    DELETE FROM holdings WHERE (recording, run, last, digest) = (in_recording, in_run, in_number - 1, in_previous) RETURNING * INTO before;
    DELETE FROM holdings WHERE ctid = (
        SELECT ctid FROM holdings WHERE (recording, run, first, previous) = (in_recording, in_run, in_number + 1, in_digest) LIMIT 1)
    RETURNING * INTO after;
    INSERT INTO holdings VALUES (
        in_recording, in_run, coalesce(before.first, in_number), coalesce(after.last, in_number),
        coalesce(before.previous, in_previous), coalesce(after.digest, in_digest));
    RETURN length(in_envelope) + length(in_rest);
END $$;

-- No restore can keep both the server's start time and the table's file, so nobody has to remember to renew the epoch.
-- A plain restart renews it too, which costs each gateway one question for each run that it keeps.
CREATE FUNCTION archive_epoch() RETURNS text LANGUAGE sql STABLE
RETURN left(md5(extract(epoch FROM pg_postmaster_start_time()) || '/' || pg_relation_filenode('holdings')), 16);
