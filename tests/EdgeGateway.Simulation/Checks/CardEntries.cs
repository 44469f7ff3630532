using EdgeGateway.Journal.Entries;
using EdgeGateway.Simulation.Parts;

namespace EdgeGateway.Simulation.Checks;

internal static class CardEntries
{
    /// <summary>Every intact entry of a file, found without the journal's own index.</summary>
    public static IEnumerable<(int Offset, Entry Entry)> In(Inode file)
    {
        var bytes = file.ReadAll();
        for (var offset = 0; bytes.AsSpan(offset).IndexOf(Envelope.Magic) is >= 0 and var found; offset += found + 1)
        {
            if (Entry.Read(bytes.AsMemory(offset + found)) is { } entry)
            {
                yield return (offset + found, entry);
            }
        }
    }
}
