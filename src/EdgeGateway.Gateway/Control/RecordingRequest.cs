using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Control;

/// <summary>What someone asks to be recorded, with the chosen workspace. Everything is optional.</summary>
/// <param name="Participant">A code, never a name.</param>
/// <param name="StopsAt">Where <paramref name="Hours"/> is given too, the earlier end holds.</param>
/// <param name="SplitMinutes">Begins a new recording after each such stretch.</param>
/// <param name="SplitAt">Begins a new recording each day at this local time.</param>
internal sealed record RecordingRequest(
    string? Participant = null, string? Visit = null, string? Task = null, int? Run = null, string? Comment = null, string? OrderId = null,
    double? Hours = null, DateTimeOffset? StartsAt = null, DateTimeOffset? StopsAt = null, double? SplitMinutes = null, TimeOnly? SplitAt = null)
{
    private const int MaxLabelLength = 64, MaxCommentLength = 1000;
    private const double MaxHours = 24 * 366;

    public RecordingRequest Validated(DateTime utcNow)
    {
        static void Require(bool holds, string rule) => _ = holds ? 0 : throw new UsageException(rule);
        Require(new[] { Participant, Visit, Task, OrderId }.All(label => label is null || (label.Length <= MaxLabelLength && !label.Any(char.IsControl))), $"Participant, visit, task and order are one line of up to {MaxLabelLength} characters.");
        Require(Comment is not { Length: > MaxCommentLength }, $"A comment has up to {MaxCommentLength} characters.");
        Require(Run is null or (>= 1 and <= 9999), "A run is a number from 1 to 9999.");
        Require(Hours is null or (>= 1e-4 and <= MaxHours), $"A recording lasts more than 0 and at most {MaxHours} hours.");
        Require(SplitMinutes is null or (>= 0.05 and <= MaxHours * 60), "A recording is split at most every 3 seconds.");
        Require(StopsAt is not { } end || (end > utcNow && !(end <= StartsAt)), "The planned end has passed, or lies before the start.");
        return this;
    }

    public double? SecondsToStop(DateTime utcNow) => StopsAt is { } end ? Math.Max(0, Math.Round((end.UtcDateTime - utcNow).TotalSeconds)) : null;

    /// <summary>The whole seconds from a part's start to the next split; null where there is none.</summary>
    public double? SecondsToSplit(DateTime utcStart, TimeZoneInfo zone)
    {
        // A part that begins a moment early, by the drift of a day, does not end again at once.
        var local = TimeZoneInfo.ConvertTimeFromUtc(utcStart.AddMinutes(1), zone);
        var next = SplitAt is { } time ? local.Date.Add(time.ToTimeSpan()).AddDays(TimeOnly.FromDateTime(local) < time ? 0 : 1) : (DateTime?)null;
        var byClock = next is { } wall ? (wall - zone.GetUtcOffset(wall) - utcStart).TotalSeconds : (double?)null;
        return new[] { SplitMinutes * 60, byClock }.Min() is { } seconds ? Math.Max(1, Math.Round(seconds)) : null;
    }

    public RecordingHeader Describe(RecordingHeader header, string? workspace, int part)
    {
        var facts = new Dictionary<string, string>(header.Properties ?? new Dictionary<string, string>());
        (string, string?)[] given =
        [
            ("participant", Participant), ("visit", Visit), ("task", Task), ("run", Run is { } run ? $"{run}" : null), ("comment", Comment),
            ("workspace", workspace), ("part", SplitMinutes is null && SplitAt is null ? null : $"{part}"),
        ];
        foreach (var (name, value) in given.Where(fact => !string.IsNullOrWhiteSpace(fact.Item2)))
        {
            facts[name] = value!.Trim();
        }

        return header with { OrderId = OrderId, Properties = facts.Count > 0 ? facts : null };
    }
}
