using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>A workspace as JSON that people read and edit.</summary>
internal static class WorkspaceFile
{
    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>The file's name wins over the one within, so that a copied file is a new workspace.</summary>
    /// <exception cref="UserException">Names the first mistake and its place.</exception>
    public static Workspace Read(ReadOnlySpan<byte> bytes, string name)
    {
        var text = SavedText.Decode(bytes);
        try
        {
            using var document = JsonDocument.Parse(string.IsNullOrWhiteSpace(text) ? throw new UserException("The file is empty.") : text, Lenient);
            RefuseLaterVersion(document.RootElement);
            var fitted = JsonShape.Fit(document.RootElement, WorkspaceJson.Default.Workspace, default, "name");
            fitted["name"] = name;
            return WorkspaceRules.Check(fitted.Deserialize(WorkspaceJson.Default.Workspace)!);
        }
        catch (JsonException error)
        {
            throw new UserException($"Line {error.LineNumber + 1} is not JSON near column {error.BytePositionInLine + 1}: {error.Message.Split(" LineNumber:")[0]}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new UserException("A key has a \\u escape that is half a character.", error);
        }
    }

    public static byte[] Write(Workspace workspace)
    {
        var bytes = new ArrayBufferWriter<byte>();

        // The file is never part of a page, so µ and ä can stay as they are.
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            JsonSerializer.Serialize(writer, workspace, WorkspaceJson.Default.Workspace);
        }

        bytes.Write("\n"u8);
        SavedText.CheckSize(bytes.WrittenCount);
        return bytes.WrittenSpan.ToArray();
    }

    /// <summary>Comes first, as a later version's new keys would be the wrong thing to complain of.</summary>
    private static void RefuseLaterVersion(JsonElement root)
    {
        if (root.ValueKind == JsonValueKind.Object && root.EnumerateObject().FirstOrDefault(member => JsonShape.IsKey(member.Name, "version")).Value is { ValueKind: JsonValueKind.Number } version
            && version.TryGetInt32(out var number) && number > WorkspaceRules.Version)
        {
            throw new UserException($"The file has version {number}, and this gateway reads version {WorkspaceRules.Version}. Update the gateway.");
        }
    }
}
