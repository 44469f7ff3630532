using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>
/// Remembers a recording's receipts across restarts. Losing the file costs one question to the archive,
/// but a wrong number in it could cost data, so it ends in a digest.
/// </summary>
internal static class DeliveryFile
{
    private const int Version = 1;

    public static void Save(IDisk disk, Guid recording, IEnumerable<StoredRun> runs)
    {
        var saved = new SavedDeliveries(Version, [.. runs.Select(run => new SavedDelivery(run.Id, [.. run.Delivery.Receipted], run.Delivery.Epoch, run.Delivery.ReceiptedAt))]);
        var json = JsonSerializer.SerializeToUtf8Bytes(saved, DeliveryJson.Default.SavedDeliveries);
        disk.Replace(PathOf(recording), [.. json, .. Digest.Of(json).ToArray()]);
    }

    public static Dictionary<RunId, Delivery> Load(IDisk disk, Guid recording)
    {
        try
        {
            var bytes = disk.Exists(PathOf(recording)) ? disk.ReadAll(PathOf(recording)).AsSpan() : [];
            return bytes.Length > Digest.Size && Digest.Of(bytes[..^Digest.Size]) == Digest.Read(bytes[^Digest.Size..])
                && JsonSerializer.Deserialize(bytes[..^Digest.Size], DeliveryJson.Default.SavedDeliveries) is { Version: Version } saved
                ? saved.Runs.ToDictionary(run => run.Run, Restore)
                : [];
        }
        catch (IOException)
        {
            return [];
        }
    }

    private static Delivery Restore(SavedDelivery saved)
    {
        var delivery = new Delivery { Epoch = saved.Epoch, ReceiptedAt = saved.ReceiptedAt ?? [] };
        saved.Receipted.ForEach(delivery.AddReceipt);
        delivery.IsChanged = false;
        return delivery;
    }

    private static string PathOf(Guid recording) => $"{Segment.FolderOf(recording)}/receipts";
}

internal sealed record SavedDeliveries(int Version, List<SavedDelivery> Runs);

internal sealed record SavedDelivery(RunId Run, List<NumberRange> Receipted, string? Epoch, Dictionary<long, DateTime>? ReceiptedAt);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(SavedDeliveries))]
internal sealed partial class DeliveryJson : JsonSerializerContext;
