using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Gateway.Control;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>Which recording fulfils the plan, so that a restart neither begins a second one nor repeats a finished one.</summary>
/// <param name="Plan">That of the settings.</param>
internal sealed record PlanFile(int Version, RecordingPlan? Plan, Guid Recording, bool IsFinished)
{
    private const string Path = "plan.json";

    /// <summary>The planned end by the first clock that could be trusted, for a restart that cannot tell how long the board was off.</summary>
    public DateTime? EndsAt { get; init; }

    /// <summary>Null, like <see cref="Workspace"/>, where the settings asked for the recording.</summary>
    public RecordingRequest? Request { get; init; }

    /// <summary>As it was at the start, whatever becomes of its file.</summary>
    public Workspace? Workspace { get; init; }

    public bool IsOnBattery { get; init; }

    public int EarlierParts { get; init; }

    /// <summary>Of this part and all that follow; null for no end.</summary>
    public double? SecondsLeft { get; init; }

    public static PlanFile For(RecordingPlan? plan) => new(Version: 1, plan, Guid.NewGuid(), IsFinished: false) { SecondsLeft = plan?.Hours * 3600 };

    /// <summary>Null if there is none or it is damaged.</summary>
    public static PlanFile? Load(IDisk disk)
    {
        try
        {
            return disk.Exists(Path) ? JsonSerializer.Deserialize(disk.ReadAll(Path), PlanJson.Default.PlanFile) : null;
        }
        catch (Exception failure) when (failure is JsonException or IOException)
        {
            return null;
        }
    }

    /// <summary>For when <see cref="Load"/> gave nothing. False if there was no file.</summary>
    public static bool SetAside(IDisk disk)
    {
        if (!disk.Exists(Path))
        {
            return false;
        }

        disk.CreateFolder(LossReporter.DamagedFolder);
        disk.Rename(Path, $"{LossReporter.DamagedFolder}/{Path}");
        return true;
    }

    public static void Delete(IDisk disk) => disk.Delete(Path);

    public bool IsSplit() => Request is { SplitMinutes: not null } or { SplitAt: not null };

    /// <summary>The length of this part, if it begins then.</summary>
    public double? SecondsFrom(DateTime utc, TimeZoneInfo zone) => new[] { SecondsLeft, Request?.SecondsToStop(utc), Request?.SecondsToSplit(utc, zone) }.Min();

    /// <summary>The next part, once this one has taken so many seconds; null if too little is left for one.</summary>
    public PlanFile? After(double seconds, DateTime utc) => SecondsLeft - seconds < 0.01 || Request?.SecondsToStop(utc) < 2
        ? null
        : this with { Recording = Guid.NewGuid(), EndsAt = null, EarlierParts = EarlierParts + 1, SecondsLeft = SecondsLeft - seconds };

    public RecordingHeader Describe(RecordingHeader header) => Request?.Describe(header, Workspace?.Name, EarlierParts + 1) ?? header with { OrderId = Plan?.OrderId };

    public void Save(IDisk disk) => disk.Replace(Path, JsonSerializer.SerializeToUtf8Bytes(this, PlanJson.Default.PlanFile));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    Converters = [typeof(WordConverter<ChannelKind>)])]
[JsonSerializable(typeof(PlanFile))]
internal sealed partial class PlanJson : JsonSerializerContext;
