using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Gateway.Settings;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link.Uploading;

namespace EdgeGateway.Gateway.Daemon;

/// <summary>Which recording fulfils the plan, so that a restart neither begins a second one nor repeats a finished one.</summary>
internal sealed record PlanFile(int Version, RecordingPlan Plan, Guid Recording, bool IsFinished)
{
    private const string Path = "plan.json";

    /// <summary>The planned end by the first clock that could be trusted, for a restart that cannot tell how long the board was off.</summary>
    public DateTime? EndsAt { get; init; }

    public static PlanFile For(RecordingPlan plan) => new(Version: 1, plan, Guid.NewGuid(), IsFinished: false);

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

    public void Save(IDisk disk) => disk.Replace(Path, JsonSerializer.SerializeToUtf8Bytes(this, PlanJson.Default.PlanFile));
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(PlanFile))]
internal sealed partial class PlanJson : JsonSerializerContext;
