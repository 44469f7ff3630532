using System.Net;
using System.Security.Cryptography;
using System.Text;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Http;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Access;

/// <summary>Who has paired, and how often a PIN was missed. Nothing here asks for the date, which a gateway may not know. Any thread may use it.</summary>
/// <param name="report">Is told why the card took no change, and null once it does.</param>
internal sealed class Pairings(AccessFiles files, TimeProvider time, Action<string?> report)
{
    public const int MaxSessionsOfRole = 32;

    /// <summary>All addresses share one count, as anyone on the network can take another address.</summary>
    private const string Guesser = "pin";

    private readonly Lock gate = new();
    private GuessLimiter guesses = new(time);
    private SavedPairings state = new(LabelHash: "", []);
    private SavedPairings? saved;
    private long triedAt;

    /// <summary>Raised for each session that holds no more.</summary>
    public event Action<Session>? Ended;

    public Session? Find(string token) => Locked(() => HashOf(token) is var hash ? state.Sessions.FirstOrDefault(session => session.Hash == hash) : null);

    public int Count(Audience role) => Locked(() => state.Sessions.Count(session => session.Role == role));

    /// <exception cref="BadHttpRequestException">The PIN is wrong, or too many were.</exception>
    public (string Token, Audience Role) Pair(string typed, IPAddress? address) => Locked(() =>
    {
        var pin = Pin.Parse(typed) ?? throw new UsageException($"A PIN has {Pin.Digits} digits.");
        if (!guesses.TryGuess(Guesser, address))
        {
            throw new BadHttpRequestException($"Too many wrong PINs. Try again in {GuessLimiter.Window.TotalMinutes} minutes.", StatusCodes.Status429TooManyRequests);
        }

        // On the card before it is judged, so that pulling the plug wins no guess.
        Change(state);
        var role = Pin.Matches(pin, files.Label.Pin) ? Audience.Technician
            : Pin.Matches(pin, state.PatientPin) ? Audience.Patient
            : throw new BadHttpRequestException("That PIN is wrong.", StatusCodes.Status403Forbidden);
        guesses.Refund(Guesser, address);
        var token = RandomNumberGenerator.GetHexString(64, lowercase: true);
        var peers = state.Sessions.Where(session => session.Role == role).TakeLast(MaxSessionsOfRole - 1);
        Change(state with { Sessions = [.. state.Sessions.Where(session => session.Role != role), .. peers, new(HashOf(token), role)] });
        return (token, role);
    });

    /// <summary>The same until the patient is forgotten, since their phone must pair again on each network.</summary>
    public string InvitePatient() => Locked(() =>
    {
        Change(state with { PatientPin = state.PatientPin ?? Pin.Draw() });
        return state.PatientPin!;
    });

    /// <returns>False if a restart would bring it back.</returns>
    public bool End(Session session) => Locked(() => Change(state with { Sessions = [.. state.Sessions.Where(other => other != session)] }));

    /// <inheritdoc cref="End"/>
    public bool ForgetPatient() => Locked(() => Change(state with { PatientPin = null, Sessions = [.. state.Sessions.Where(session => session.Role != Audience.Patient)] }));

    /// <summary>Call now and then. It stores what the card refused before, and that old guesses count no more.</summary>
    public void Tick()
    {
        lock (gate)
        {
            if (saved is not null && time.GetElapsedTime(triedAt) > TimeSpan.FromMinutes(1))
            {
                Change(state);
            }
        }
    }

    private static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private T Locked<T>(Func<T> work)
    {
        lock (gate)
        {
            FollowLabel();
            return work();
        }
    }

    /// <summary>Another process may draw a new PIN at any time, which ends all that came of the old one.</summary>
    private void FollowLabel()
    {
        var labelHash = HashOf(files.Label.Pin);
        if (labelHash == state.LabelHash)
        {
            return;
        }

        (saved, guesses) = (files.Pairings is { } stored && stored.LabelHash == labelHash ? stored : new(labelHash, []), new(time));

        // How long the gateway was off is unknown, so the wait begins again.
        for (var guess = 0; guess < Math.Min(saved.WrongGuesses, GuessLimiter.PerName); guess++)
        {
            guesses.TryGuess(Guesser, address: null);
        }

        Change(saved);
    }

    /// <summary>It holds even if the card is full, which a technician must be able to pair and mend.</summary>
    private bool Change(SavedPairings next)
    {
        var ended = state.Sessions.Except(next.Sessions).ToList();
        (state, triedAt) = (next with { WrongGuesses = guesses.Spent(Guesser) }, time.GetTimestamp());
        ended.ForEach(session => Ended?.Invoke(session));
        try
        {
            if (state != saved)
            {
                files.Save(state);
                saved = state;
            }

            report(null);
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            report("A change of the pairings is not stored, and a restart would undo it. Is the card full?");
            return false;
        }
    }
}
