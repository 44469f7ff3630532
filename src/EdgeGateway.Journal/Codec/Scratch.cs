namespace EdgeGateway.Journal.Codec;

/// <summary>A buffer that grows to the largest size asked of it.</summary>
internal sealed class Scratch<T>
{
    private T[] items = [];

    /// <summary>The first <paramref name="length"/> items. They keep their values unless the buffer has to grow.</summary>
    public Span<T> Take(int length)
    {
        if (items.Length < length)
        {
            // Blocks of a live stream differ a little in length; the slack saves growing for each new longest.
            items = new T[length + (length / 8)];
        }

        return items.AsSpan(0, length);
    }
}
