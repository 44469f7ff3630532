using System.Text.Json;
using System.Text.Json.Serialization;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Box;

/// <summary>The latest loopback result for each trigger input, as properties for the headers of later recordings.</summary>
internal static class LoopbackFile
{
    private const string Path = "loopback.json";

    public static void Save(IDisk disk, string input, string result)
    {
        var results = Load(disk) ?? [];
        results[$"Loopback {input}"] = result;
        disk.Replace(Path, JsonSerializer.SerializeToUtf8Bytes(results, LoopbackJson.Default.DictionaryStringString));
    }

    public static RecordingHeader AddTo(RecordingHeader header, IDisk disk, StatusBoard status)
    {
        var results = Load(disk);
        status.Set("loopback", results is null ? $"{Path} is damaged, so recordings state no trigger delay. Run the loopback command again." : null);
        return results is not { Count: > 0 } ? header : header with { Properties = results.UnionBy(header.Properties ?? results, property => property.Key).ToDictionary() };
    }

    /// <summary>Null if it is damaged.</summary>
    private static Dictionary<string, string>? Load(IDisk disk)
    {
        try
        {
            var results = disk.Exists(Path) ? JsonSerializer.Deserialize(disk.ReadAll(Path), LoopbackJson.Default.DictionaryStringString) : [];
            return results?.Values.Any(string.IsNullOrEmpty) == false ? results : null;
        }
        catch (Exception failure) when (failure is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(WriteIndented = true)]
[JsonSerializable(typeof(Dictionary<string, string>))]
internal sealed partial class LoopbackJson : JsonSerializerContext;
