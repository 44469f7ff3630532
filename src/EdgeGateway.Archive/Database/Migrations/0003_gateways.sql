-- Only a code's SHA-256 is kept, so a copy of this table enrols no one.
CREATE TABLE enrolment_codes (
    gateway    text PRIMARY KEY,
    digest     bytea NOT NULL UNIQUE,
    expires_at timestamptz NOT NULL
);

-- One row for each enrolment. A gateway connects with its newest key; its entries may bear any that is not revoked.
CREATE TABLE gateway_keys (
    number      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    gateway     text NOT NULL,
    public_key  bytea NOT NULL UNIQUE,
    enrolled_at timestamptz NOT NULL,
    revoked_at  timestamptz
);

CREATE INDEX ON gateway_keys (gateway);

CREATE TABLE gateway_certificates (
    serial      bytea PRIMARY KEY,
    key         bigint NOT NULL REFERENCES gateway_keys,
    certificate bytea NOT NULL,
    expires_at  timestamptz NOT NULL
);

CREATE INDEX ON gateway_certificates (key);

-- The entries that lay on a card when it was enrolled. They count as signed with that enrolment's key.
CREATE TABLE vouched_entries (
    key    bigint NOT NULL,
    digest bytea NOT NULL,
    PRIMARY KEY (key, digest)
);
