using EdgeGateway.Journal.Entries;

namespace EdgeGateway.EndToEnd.Tests.Faults;

/// <summary>Tests that hold a gap to the second. They run alone, as a gateway that gets no processor syncs late.</summary>
[CollectionDefinition(nameof(TimedFaults), DisableParallelization = true)]
public sealed class TimedFaults;

public abstract class FaultTest : GatewayTest
{
    private protected static void WaitForLog(RunningProcess process, string words) =>
        process.WaitUntil(() => process.Errors.Contains(words, StringComparison.Ordinal), $"'{words}' in the log");

    private protected static void Copy(string folder, string copy) => Tool.Run("cp", "-a", folder, copy).Succeeded();

    private protected static string[] FilesOf(GatewayProcess gateway, string recording, string pattern) =>
        [.. Directory.GetFiles(Path.Combine(gateway.DataFolder, "recordings", recording), pattern).Where(path => !IsNote(path)).Order(StringComparer.Ordinal)];

    /// <summary>The intact entries in a file, or in the bytes that crossed a link.</summary>
    private protected static List<(int Offset, Entry Entry)> EntriesIn(byte[] bytes)
    {
        var entries = new List<(int, Entry)>();
        for (var offset = 0; bytes.AsSpan(offset).IndexOf("EGRE"u8) is >= 0 and var ahead; offset += ahead + 1)
        {
            if (Entry.Read(bytes.AsMemory(offset + ahead)) is { } entry)
            {
                entries.Add((offset + ahead, entry));
            }
        }

        return entries;
    }

    private static bool IsNote(string path) => Path.GetFileName(path).StartsWith("000000-", StringComparison.Ordinal);
}
