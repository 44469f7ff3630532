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

    public AsciiSamples(SafeFileHandle file, IniFile header, int channels, bool vectorized, long statedPoints)
    {
        (this.file, this.vectorized) = (file, vectorized);
        decimalComma = header.Choice(Section, "DecimalSymbol", ".", ",") == ",";
        skipColumns = header.Number<int>(Section, "SkipColumns", 0);
        Span<byte> opening = stackalloc byte[3];
        var cursor = CursorAt(opening[..RandomAccess.Read(file, opening, 0)].SequenceEqual("\uFEFF"u8) ? opening.Length : 0, ScanBytes);
        for (var left = header.Number<int>(Section, "SkipLines", 0); left > 0 && !cursor.AtEnd; left--)
        {
            cursor.SkipLine();
        }

        cursor.SkipBlankLines();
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
        var inFirst = vectorized ? ValuesInLine(starts[0]) : 0;
        if (inLast > 0 && EndsInCutNumber(last, inLast, isShort: (vectorized ? inLast : lines) < Math.Max(statedPoints, inFirst)))
        {
            inLast--;
        }

        Count = vectorized ? inLast : lines > 0 && inLast < channels ? lines - 1 : lines;
        IsCut = vectorized ? inLast < inFirst : Count < lines;
    }

    public SampleType SampleType => SampleType.Float64;

    public long Count { get; }

    public bool IsCut { get; }

    public Action<SampleBlock> Start()
    {
        WordCursor[] cursors = [.. starts.Select(start => CursorAt(start, vectorized ? ChannelBytes : ScanBytes))];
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
                    RequireLineEnd(cursors[0]);
                    cursors[0].NextLine();
                    cursors[0].SkipWords(skipColumns);
                }
            }
        };
    }

    private static void RequireLineEnd(WordCursor cursor)
    {
        if (!cursor.NextWord().IsEmpty)
        {
            throw new InvalidDataException(
                $"A line of the data file has more values than there are channels, at byte {cursor.Offset}. Check NumberOfChannels, SkipColumns and DecimalSymbol.");
        }
    }

    /// <summary>A comma may separate only where the count of values in a line shows up a decimal comma that was not declared.</summary>
    private WordCursor CursorAt(long offset, int bufferBytes) => new(file, offset, bufferBytes, commaSeparates: !decimalComma && !vectorized);

    /// <summary>A number at the very end of the file is whole unless it cannot be read, or samples are known to be missing.</summary>
    private bool EndsInCutNumber(long line, long values, bool isShort)
    {
        var cursor = CursorAt(line, ScanBytes);
        cursor.SkipWords(skipColumns + values - 1);
        var word = cursor.NextWord();
        return cursor.AtEnd && (isShort || Parse(word) is null);
    }

    private long ValuesInLine(long start) => Math.Max(0, CursorAt(start, ScanBytes).SkipWords(long.MaxValue) - skipColumns);

    private double? Parse(Span<byte> word)
    {
        if (decimalComma)
        {
            word.Replace((byte)',', (byte)'.');
        }

        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private double NextValue(WordCursor cursor)
    {
        var word = cursor.NextWord();
        return Parse(word) ?? throw new InvalidDataException(
            word.IsEmpty ? $"A line of the data file ends too early, at byte {cursor.Offset}."
            : $"The data file holds {TextFile.Quote(TextFile.Decode(word))} before byte {cursor.Offset}, which is not a number.");
    }
}
