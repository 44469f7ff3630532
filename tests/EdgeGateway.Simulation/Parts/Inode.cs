namespace EdgeGateway.Simulation.Parts;

/// <summary>A file's bytes twice over: in the page cache and on the card. Pages are shared until they are written.</summary>
internal sealed class Inode
{
    public const int PageBytes = 4096;
    public const int SectorBytes = 512;

    private static readonly byte[] Zeros = new byte[PageBytes];

    private readonly List<int> dirty = [];
    private List<byte[]> cached = [];
    private List<byte[]> stored = [];
    private int storedLength;

    public int Length { get; private set; }

    public int Pages => cached.Count;

    public int Read(long offset, Span<byte> bytes)
    {
        var count = (int)Math.Clamp(Length - offset, 0, bytes.Length);
        for (var done = 0; done < count;)
        {
            var (page, within) = Math.DivRem((int)offset + done, PageBytes);
            var part = Math.Min(count - done, PageBytes - within);
            cached[page].AsSpan(within, part).CopyTo(bytes[done..]);
            done += part;
        }

        return count;
    }

    public byte[] ReadAll()
    {
        var bytes = new byte[Length];
        Read(0, bytes);
        return bytes;
    }

    public void Write(int offset, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var (page, within) = Math.DivRem(offset, PageBytes);
            var part = Math.Min(bytes.Length, PageBytes - within);
            while (cached.Count <= page)
            {
                cached.Add(Zeros);
                stored.Add(Zeros);
            }

            if (!dirty.Contains(page))
            {
                dirty.Add(page);
                cached[page] = [.. cached[page]];
            }

            bytes[..part].CopyTo(cached[page].AsSpan(within));
            bytes = bytes[part..];
            offset += part;
            Length = Math.Max(Length, offset);
        }
    }

    public void Sync()
    {
        dirty.ForEach(page => stored[page] = cached[page]);
        dirty.Clear();
        storedLength = Length;
    }

    /// <summary>As Linux does after a failed sync: the pages still read well, but no later sync writes them.</summary>
    public void ForgetDirtyPages() => dirty.Clear();

    public void LosePower(World world)
    {
        if (dirty.Count > 0)
        {
            var fate = world.OneOf(Fault.WriteLanded, Fault.WriteVanished, Fault.WriteTorn);
            world.Fire(fate);
            foreach (var page in dirty)
            {
                stored[page] = [.. stored[page]];
                for (var at = 0; at < PageBytes; at += SectorBytes)
                {
                    if (fate == Fault.WriteLanded || (fate == Fault.WriteTorn && world.Chance(0.5)))
                    {
                        cached[page].AsSpan(at, SectorBytes).CopyTo(stored[page].AsSpan(at));
                    }
                }
            }

            storedLength = fate == Fault.WriteLanded || world.Chance(0.6) ? Length : storedLength;
            dirty.Clear();
        }

        Length = storedLength;
        stored = stored[..((Length + PageBytes - 1) / PageBytes)];
        if (Length % PageBytes is > 0 and var used)
        {
            stored[^1] = [.. stored[^1].AsSpan(0, used), .. Zeros.AsSpan(used)];
        }

        cached = [.. stored];
    }

    /// <summary>Spoils bytes within one page.</summary>
    public void Rot(int offset, int count)
    {
        var (page, within) = Math.DivRem(offset, PageBytes);
        foreach (var pages in new[] { cached, stored })
        {
            pages[page] = [.. pages[page]];
            foreach (ref var value in pages[page].AsSpan(within, count))
            {
                value ^= 0xFF;
            }
        }
    }

    /// <summary>Of a card that has no power.</summary>
    public Inode Clone() => new() { cached = [.. stored], stored = [.. stored], Length = Length, storedLength = Length };
}
