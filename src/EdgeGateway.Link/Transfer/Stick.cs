using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Link.Transfer;

/// <summary>What gateway and archive leave for each other on a USB stick. Nothing found there is trusted.</summary>
internal static class Stick
{
    public const string Queries = "queries.txt";
    public const string Receipts = "receipts.txt";

    private const int MaxListBytes = 64 << 20;
    private const int MaxMessages = 200_000;

    /// <summary>Keeps an id such as "aux" from being a name that Windows reserves.</summary>
    private const string FolderPrefix = "edge-";

    private static ReadOnlySpan<byte> BlankLine => "\n\n"u8;

    public static string FolderOf(string gateway) => FolderPrefix + gateway;

    public static string? GatewayOf(DirectoryInfo folder) =>
        folder.Name.ToLowerInvariant() is var name && name.StartsWith(FolderPrefix, StringComparison.Ordinal) && GatewayId.IsValid(name.AsSpan(FolderPrefix.Length)) ? name[FolderPrefix.Length..] : null;

    /// <summary>Messages as they would cross MQTT, each followed by a blank line.</summary>
    public static byte[] Join(IEnumerable<byte[]> messages) => [.. messages.SelectMany(message => (byte[])[.. message, .. BlankLine])];

    /// <exception cref="InvalidDataException">It is no list, or too long a one.</exception>
    public static List<byte[]> ReadList(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null || file.Length > MaxListBytes)
        {
            throw new InvalidDataException($"It is a link, or larger than {MaxListBytes >> 20} MiB.");
        }

        // A pipe or a device has no length, and opening one may never return.
        ReadOnlySpan<byte> bytes = file.Length == 0 ? [] : File.ReadAllBytes(path);
        var messages = new List<byte[]>();
        foreach (var part in bytes.Split(BlankLine))
        {
            if (messages.Count == MaxMessages)
            {
                throw new InvalidDataException($"It holds more than {MaxMessages} messages.");
            }

            if (!bytes[part].IsEmpty)
            {
                messages.Add(bytes[part].ToArray());
            }
        }

        return messages;
    }
}
