CREATE TABLE users (
    name          text PRIMARY KEY,
    -- Null for a user who logs in by link only.
    password_hash text,
    created_at    timestamptz NOT NULL DEFAULT now()
);

-- Sessions and one-time links. Only a token's SHA-256 is kept, so a copy of this table lets no one in.
CREATE TABLE login_tokens (
    digest     bytea PRIMARY KEY,
    kind       text NOT NULL CHECK (kind IN ('session', 'link')),
    user_name  text NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at timestamptz NOT NULL
);
