using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using EdgeGateway.Archive.Database;
using EdgeGateway.Signals;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.Options;
using Npgsql;

namespace EdgeGateway.Archive.Login;

/// <summary>Users, their sessions and their one-time links. All are in the database, so commands act on a running archive.</summary>
internal sealed partial class Accounts(NpgsqlDataSource database, TimeProvider time)
{
    public const int MinPasswordLength = 12;
    public const int MaxPasswordLength = 1024;
    public const int MaxNameLength = 64;

    public static readonly TimeSpan SessionLifetime = TimeSpan.FromHours(12);
    public static readonly TimeSpan LinkLifetime = TimeSpan.FromMinutes(15);

    /// <summary>No user can be given this name, as it holds a space.</summary>
    private const string TrialUser = "trial user";

    /// <summary>ASP.NET Core Identity's format: salted PBKDF2-HMAC-SHA512, with its cost stored in each hash.</summary>
    private static readonly PasswordHasher<string> Hasher = new(Options.Create(new PasswordHasherOptions { IterationCount = 220_000 }));

    /// <summary>Checked in place of an unknown user's hash, so that the time taken does not tell who exists.</summary>
    private static readonly Lazy<string> Decoy = new(() => Hasher.HashPassword("", NewToken()));

    private byte[]? trialDigest;

    public static string Normalized(string name) => name.Trim().ToLowerInvariant();

    /// <param name="password">Null for a user who logs in by link only.</param>
    public async Task AddAsync(string name, string? password, CancellationToken cancellation)
    {
        if (!IsValid(name))
        {
            throw new UsageException($"A user's name has 1 to {MaxNameLength} letters, digits and the signs . _ - @");
        }

        const string Insert = "INSERT INTO users (name, password_hash) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        if (await database.ExecuteAsync(Insert, [Normalized(name), password is null ? null : Hash(password)], cancellation) == 0)
        {
            throw new UserException($"The user {Normalized(name)} exists already.");
        }
    }

    /// <summary>Also ends the user's sessions.</summary>
    public async Task SetPasswordAsync(string name, string password, CancellationToken cancellation) => RequireFound(name, await database.ExecuteAsync(
        "WITH ended AS (DELETE FROM login_tokens WHERE user_name = $1) UPDATE users SET password_hash = $2 WHERE name = $1",
        [Normalized(name), Hash(password)],
        cancellation));

    public async Task RemoveAsync(string name, CancellationToken cancellation) =>
        RequireFound(name, await database.ExecuteAsync("DELETE FROM users WHERE name = $1", [Normalized(name)], cancellation));

    public async Task<string[]> NamesAsync(CancellationToken cancellation) =>
        (await database.ScalarAsync<string[]>("SELECT array(SELECT name FROM users WHERE name <> $1 ORDER BY name)", [TrialUser], cancellation))!;

    /// <returns>A token that logs in any number of times, until this process ends.</returns>
    public async Task<string> OpenTrialAsync(CancellationToken cancellation)
    {
        await database.ExecuteAsync("INSERT INTO users (name) VALUES ($1) ON CONFLICT DO NOTHING", [TrialUser], cancellation);
        var token = NewToken();
        trialDigest = Digest(token);
        return token;
    }

    /// <summary>Ends the sessions that an earlier trial left.</summary>
    public Task CloseTrialAsync(CancellationToken cancellation) => database.ExecuteAsync("DELETE FROM users WHERE name = $1", [TrialUser], cancellation);

    public Task<string> CreateLinkAsync(string name, CancellationToken cancellation) => IssueAsync("link", name, LinkLifetime, cancellation);

    public Task<string> StartSessionAsync(string name, CancellationToken cancellation) => IssueAsync("session", name, SessionLifetime, cancellation);

    public Task EndSessionAsync(string token, CancellationToken cancellation) =>
        database.ExecuteAsync("DELETE FROM login_tokens WHERE digest = $1", [Digest(token)], cancellation);

    public Task<string?> UserOfSessionAsync(string token, CancellationToken cancellation) => database.ScalarAsync<string>(
        "SELECT user_name FROM login_tokens WHERE digest = $1 AND kind = 'session' AND expires_at > $2", [Digest(token), time.GetUtcNow()], cancellation);

    /// <returns>The link's user, or null where it is unknown, used or expired.</returns>
    public async Task<string?> RedeemLinkAsync(string token, CancellationToken cancellation) => CryptographicOperations.FixedTimeEquals(Digest(token), trialDigest)
        ? TrialUser
        : await database.ScalarAsync<string>(
            "DELETE FROM login_tokens WHERE digest = $1 AND kind = 'link' AND expires_at > $2 RETURNING user_name", [Digest(token), time.GetUtcNow()], cancellation);

    public async Task<bool> IsPasswordAsync(string name, string password, CancellationToken cancellation)
    {
        var hash = IsValid(name) ? await database.ScalarAsync<string>("SELECT password_hash FROM users WHERE name = $1", [Normalized(name)], cancellation) : null;
        return Hasher.VerifyHashedPassword("", hash ?? Decoy.Value, password) != PasswordVerificationResult.Failed && hash is not null;
    }

    private static bool IsValid(string name) => name.Length <= MaxNameLength && NamePattern().IsMatch(name.Trim());

    [GeneratedRegex(@"\A[\p{L}\p{Nd}._@-]+\z")]
    private static partial Regex NamePattern();

    private static string Hash(string password) => password.Length is >= MinPasswordLength and <= MaxPasswordLength
        ? Hasher.HashPassword("", password)
        : throw new UserException($"A password has {MinPasswordLength} to {MaxPasswordLength} characters.");

    private static string NewToken() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private static byte[] Digest(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static void RequireFound(string name, int rows)
    {
        if (rows == 0)
        {
            throw new UserException($"There is no user {Normalized(name)}. Add one with: edge-archive user add NAME");
        }
    }

    private async Task<string> IssueAsync(string kind, string name, TimeSpan lifetime, CancellationToken cancellation)
    {
        var (token, now) = (NewToken(), time.GetUtcNow());
        const string Insert = """
            WITH expired AS (DELETE FROM login_tokens WHERE expires_at <= $5)
            INSERT INTO login_tokens (digest, kind, user_name, expires_at) SELECT $1, $2, name, $4 FROM users WHERE name = $3
            """;
        RequireFound(name, await database.ExecuteAsync(Insert, [Digest(token), kind, Normalized(name), now + lifetime, now], cancellation));
        return token;
    }
}
