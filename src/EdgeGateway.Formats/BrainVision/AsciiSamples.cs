using System.Globalization;
using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>A table of decimals: a line is an instant when multiplexed, and a channel when vectorized.</summary>
internal sealed class AsciiSamples : ISampleFile
{
    private const string Section = "ASCII Infos";
    private const int ScanBytes = 64 << 10;
    private const int ChannelBytes = 4 << 10;

    private readonly SafeFileHandle file;
    private readonly bool vectorized;
    private readonly bool decimalComma;
    private readonly int skipColumns;

    /// <summary>Where each channel's line begins, or the first line of a multiplexed file.</summary>
    private readonly List<long> starts = [];

    public AsciiSamples(SafeFileHandle file, IniFile header, int channels, bool vectorized)
    {
        (this.file, this.vectorized) = (file, vectorized);
        decimalComma = header.Choice(Section, "DecimalSymbol", ".", ",") == ",";
        skipColumns = header.Number<int>(Section, "SkipColumns", 0);
        Span<byte> opening = stackalloc byte[3];
        var cursor = new WordCursor(file, opening[..RandomAccess.Read(file, opening, 0)].SequenceEqual("\uFEFF"u8) ? opening.Length : 0, ScanBytes);
        cursor.SkipBlankLines();
        for (var left = header.Number<int>(Section, "SkipLines", 0); left > 0 && !cursor.AtEnd; left--)
        {
            cursor.NextLine();
        }

        var (lines, last) = (0L, cursor.Offset);
        for (; !cursor.AtEnd && !(vectorized && lines == channels); lines++, cursor.NextLine())
        {
            last = cursor.Offset;
            if (vectorized || lines == 0)
            {
                starts.Add(last);
            }
        }

        if (vectorized && lines < channels)
        {
            throw new InvalidDataException($"The data file has lines for only {lines} of {channels} channels.");
        }

        var inLast = ValuesInLine(last);
        Count = vectorized ? inLast : lines > 0 && inLast < channels ? lines - 1 : lines;
        IsCut = vectorized ? inLast < ValuesInLine(starts[0]) : Count < lines;
    }

    public SampleType SampleType => SampleType.Float64;

    public long Count { get; }

    public bool IsCut { get; }

    public Action<SampleBlock> Start()
    {
        WordCursor[] cursors = [.. starts.Select(start => new WordCursor(file, start, vectorized ? ChannelBytes : ScanBytes))];
        Array.ForEach(cursors, cursor => cursor.SkipWords(skipColumns));
        return block =>
        {
            for (var i = 0; i < block.Count; i++)
            {
                for (var channel = 0; channel < block.Layout.Channels.Count; channel++)
                {
                    block.SetFloat64(channel, i, NextValue(cursors[vectorized ? channel : 0]));
                }

                if (!vectorized)
                {
                    cursors[0].NextLine();
                    cursors[0].SkipWords(skipColumns);
                }
            }
        };
    }

    private long ValuesInLine(long start) => Math.Max(0, new WordCursor(file, start, ScanBytes).SkipWords(long.MaxValue) - skipColumns);

    private double NextValue(WordCursor cursor)
    {
        var word = cursor.NextWord();
        if (decimalComma)
        {
            word.Replace((byte)',', (byte)'.');
        }

        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : throw new InvalidDataException(
            word.IsEmpty ? $"A line of the data file ends too early, at byte {cursor.Offset}."
            : $"The data file holds {TextFile.Quote(TextFile.Decode(word))} before byte {cursor.Offset}, which is not a number.");
    }
}
