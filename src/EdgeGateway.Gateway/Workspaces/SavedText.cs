using System.Text;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>A small file as an editor saved it: UTF-8 or UTF-16 with or without a byte order mark, or Windows-1252.</summary>
internal static class SavedText
{
    public const int MaxBytes = 1 << 20;

    public static void CheckSize(long bytes) => _ = bytes <= MaxBytes ? 0 : throw new UserException($"The file has {bytes} bytes, and may have {MaxBytes}.");

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        CheckSize(bytes.Length);
        var text = bytes switch
        {
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xEF, 0xBB, 0xBF, .. var rest] => TextFile.Decode(rest),
            _ => TextFile.Decode(bytes),
        };

        // Old DOS tools end a file with Ctrl-Z.
        return text.TrimStart('\uFEFF').TrimEnd('\0', '\x1A').ReplaceLineEndings("\n");
    }
}
