-- The way from a command line to the serving archive, and the record of what was commanded.
CREATE TABLE commands (
    id        uuid PRIMARY KEY,
    gateway   text NOT NULL,
    verb      text NOT NULL,
    arguments text[] NOT NULL,
    issued_at timestamptz NOT NULL DEFAULT now(),
    taken_at  timestamptz,
    -- Both are null until the exchange is over.
    ok        boolean,
    answer    text
);

CREATE INDEX ON commands (issued_at) WHERE taken_at IS NULL;
