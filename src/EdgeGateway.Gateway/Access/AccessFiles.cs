using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using EdgeGateway.Gateway.Http;
using EdgeGateway.Link.Security;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Access;

/// <summary>What is printed on the label.</summary>
internal sealed record LabelSecrets(string Pin, string HotspotPassword);

/// <summary>Where the daemon last served its console.</summary>
/// <param name="Hotspot">The name of its own network, if it has one.</param>
internal sealed record ConsolePlace(string Url, string? Hotspot = null);

/// <param name="Hash">Of its token, which only the browser or program has.</param>
internal sealed record Session(string Hash, Audience Role);

/// <param name="LabelHash">Of the technician's PIN under which all this holds.</param>
internal sealed record SavedPairings(string LabelHash, IReadOnlyList<Session> Sessions, string? PatientPin = null, int WrongGuesses = 0);

/// <summary>The folder "access", which the daemon and the label command share. Each file is replaced in one step, so neither needs a lock.</summary>
internal sealed class AccessFiles(string dataFolder)
{
    private const string LabelFile = "label.json", PlaceFile = "console.json", PairingsFile = "pairings.json";

    /// <summary>Without the letters that look like digits.</summary>
    private const string PasswordSigns = "abcdefghjkmnpqrstuvwxyz23456789";
    private const int PasswordLength = 14;

    private readonly string folder = Path.Combine(dataFolder, "access");

    public ConsolePlace? Place => Read(PlaceFile, AccessFileJson.Default.ConsolePlace);

    public SavedPairings? Pairings => Read(PairingsFile, AccessFileJson.Default.SavedPairings);

    /// <summary>Drawn when first asked for.</summary>
    public LabelSecrets Label => Read(LabelFile, AccessFileJson.Default.LabelSecrets) is { } label && Pin.Parse(label.Pin) == label.Pin ? label
        : File.Exists(Path.Combine(folder, LabelFile)) ? throw new UserException($"access/{LabelFile} is damaged. Make a new label, with edge-gateway label --new-pin.")
        : DrawLabel(overwrite: false);

    public LabelSecrets DrawLabel(bool overwrite)
    {
        Write(LabelFile, new(Pin.Draw(), RandomNumberGenerator.GetString(PasswordSigns, PasswordLength)), AccessFileJson.Default.LabelSecrets, overwrite);
        return Label;
    }

    public void Save(ConsolePlace place) => Write(PlaceFile, place, AccessFileJson.Default.ConsolePlace);

    public void Save(SavedPairings pairings) => Write(PairingsFile, pairings, AccessFileJson.Default.SavedPairings);

    private T? Read<T>(string name, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllBytes(Path.Combine(folder, name)), type);
        }
        catch (Exception failure) when (failure is JsonException or FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new UserException($"access/{name} belongs to another user. It must belong to the gateway's, who should also run the label command.", failure);
        }
    }

    private void Write<T>(string name, T value, JsonTypeInfo<T> type, bool overwrite = true)
    {
        SecretFile.CreateFolder(folder);
        SecretFile.Write(Path.Combine(folder, name), JsonSerializer.SerializeToUtf8Bytes(value, type), overwrite);
    }
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(LabelSecrets))]
[JsonSerializable(typeof(ConsolePlace))]
[JsonSerializable(typeof(SavedPairings))]
internal sealed partial class AccessFileJson : JsonSerializerContext;
