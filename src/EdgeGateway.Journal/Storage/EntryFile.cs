using System.Buffers;
using EdgeGateway.Journal.Entries;

namespace EdgeGateway.Journal.Storage;

/// <summary>An entry's envelope and digest, and where its keeper finds the rest.</summary>
internal sealed record IndexedEntry(Envelope Envelope, Digest Digest, long Offset, int File = 0);

/// <summary>Finds the entries in a file, which is nothing but entries one after the other, stepping over damage.</summary>
internal static class EntryFile
{
    private const int SearchBytes = 1 << 16;

    /// <summary>Reads envelopes and trailers only, so a damaged payload shows when the entry is loaded.</summary>
    public static List<IndexedEntry> Index(IDiskFile file, long from, long to)
    {
        var entries = new List<IndexedEntry>();
        var window = ArrayPool<byte>.Shared.Rent(SearchBytes);
        for (var offset = from; offset + Envelope.Size <= to;)
        {
            if (EntryAt(file, offset, to, window) is { } entry)
            {
                entries.Add(entry);
                offset += entry.Envelope.EntryBytes;
            }
            else
            {
                offset = NextEnvelope(file, offset + 1, to, window.AsSpan(0, SearchBytes));
            }
        }

        ArrayPool<byte>.Shared.Return(window);
        return entries;
    }

    /// <summary>Null if the entry is damaged. It lives in <paramref name="buffer"/> where one is given.</summary>
    public static Entry? Load(IDiskFile file, IndexedEntry indexed, Memory<byte>? buffer = null)
    {
        var bytes = buffer?[..indexed.Envelope.EntryBytes] ?? new byte[indexed.Envelope.EntryBytes];
        var entry = Entry.Read(bytes[..ReadOrSkip(file, indexed.Offset, bytes.Span)]);
        return entry?.Digest == indexed.Digest ? entry : null;
    }

    /// <summary>A file's bytes, with zeros for sectors that cannot be read.</summary>
    public static byte[] ReadAll(IDisk disk, string path)
    {
        using var file = disk.OpenToRead(path);
        var bytes = new byte[file.Length];
        ReadOrSkip(file, 0, bytes);
        return bytes;
    }

    public static IEnumerable<Entry> Intact(IDisk disk, string path) => Intact(disk, path, long.MaxValue, _ => true);

    /// <summary>The synced entries of some kinds in a run's file.</summary>
    public static IEnumerable<Entry> Intact(IDisk disk, Segment segment, Predicate<EntryKind> isWanted) =>
        Intact(disk, segment.Path, segment.Bytes, envelope => envelope.Run == segment.Run && isWanted(envelope.Kind));

    private static IEnumerable<Entry> Intact(IDisk disk, string path, long bytes, Predicate<Envelope> isWanted)
    {
        using var file = disk.OpenToRead(path);
        foreach (var indexed in Index(file, 0, Math.Min(bytes, file.Length)))
        {
            if (isWanted(indexed.Envelope) && Load(file, indexed) is { } entry)
            {
                yield return entry;
            }
        }
    }

    private static IndexedEntry? EntryAt(IDiskFile file, long offset, long to, Span<byte> scratch)
    {
        if (!Envelope.TryRead(scratch[..ReadOrSkip(file, offset, scratch[..Envelope.Size])], out var envelope) || offset + envelope.EntryBytes > to)
        {
            return null;
        }

        var trailer = scratch[..envelope.TrailerBytes];
        return ReadOrSkip(file, offset + envelope.EntryBytes - trailer.Length, trailer) == trailer.Length && Entry.ReadTrailer(trailer) is { } digest
            ? new(envelope, digest, offset)
            : null;
    }

    private static long NextEnvelope(IDiskFile file, long offset, long to, Span<byte> window)
    {
        for (; offset < to; offset += window.Length - Envelope.Size)
        {
            var bytes = window[..ReadOrSkip(file, offset, window)];
            for (var start = 0; bytes[start..].IndexOf(Envelope.Magic) is >= 0 and var found; start += found + 1)
            {
                if (Envelope.TryRead(bytes[(start + found)..], out _))
                {
                    return offset + start + found;
                }
            }
        }

        return to;
    }

    /// <summary>A sector that cannot be read is damage like any other, and must not cost the rest of the file.</summary>
    private static int ReadOrSkip(IDiskFile file, long offset, Span<byte> bytes)
    {
        const int InputOutputError = 5, SectorBytes = 4096;
        try
        {
            return file.Read(offset, bytes);
        }
        catch (IOException failure) when (failure.HResult == InputOutputError)
        {
            if (bytes.Length <= SectorBytes)
            {
                bytes.Clear();
                return bytes.Length;
            }

            var half = bytes.Length / 2;
            return ReadOrSkip(file, offset, bytes[..half]) + ReadOrSkip(file, offset + half, bytes[half..]);
        }
    }
}
