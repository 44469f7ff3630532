using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>Walks the words of a text file from any offset. A vectorized file takes one per channel, so it holds no whole line.</summary>
internal sealed class WordCursor(SafeFileHandle file, long offset, int bufferBytes, bool commaSeparates)
{
    private const int MaxWordBytes = 256;

    private readonly byte[] buffer = new byte[bufferBytes];
    private readonly byte[] word = new byte[MaxWordBytes];
    private int at;
    private int end;

    public long Offset => offset - (end - at);

    public bool AtEnd => Peek() < 0;

    /// <summary>The line's next word; empty at the line's end.</summary>
    public Span<byte> NextWord()
    {
        SkipSeparators(andLineEnds: false);
        var length = 0;
        for (var next = Peek(); next >= 0 && !IsSeparator(next) && !IsLineEnd(next); next = Peek())
        {
            if (length == MaxWordBytes)
            {
                throw new InvalidDataException($"The data file is not a table of numbers: at byte {Offset} a word is longer than {MaxWordBytes} bytes.");
            }

            word[length++] = buffer[at++];
        }

        return word.AsSpan(0, length);
    }

    public long SkipWords(long most)
    {
        var skipped = 0L;
        while (skipped < most && !NextWord().IsEmpty)
        {
            skipped++;
        }

        return skipped;
    }

    /// <summary>Moves to the next line that is not blank.</summary>
    public void NextLine()
    {
        SkipLine();
        SkipBlankLines();
    }

    /// <summary>Moves past one line end, even if the line is blank.</summary>
    public void SkipLine()
    {
        while (!AtEnd && !IsLineEnd(buffer[at]))
        {
            at = buffer.AsSpan(at..end).IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var found ? at + found : end;
        }

        foreach (var ending in "\r\n"u8)
        {
            if (Peek() == ending)
            {
                at++;
            }
        }
    }

    public void SkipBlankLines() => SkipSeparators(andLineEnds: true);

    private bool IsSeparator(int next) => next is ' ' or '\t' or ';' || (commaSeparates && next == ',');

    private static bool IsLineEnd(int next) => next is '\r' or '\n';

    private void SkipSeparators(bool andLineEnds)
    {
        while (Peek() is var next && (IsSeparator(next) || (andLineEnds && IsLineEnd(next))))
        {
            at++;
        }
    }

    private int Peek()
    {
        if (at == end)
        {
            (at, end) = (0, RandomAccess.Read(file, buffer, offset));
            offset += end;
        }

        return at < end ? buffer[at] : -1;
    }
}
