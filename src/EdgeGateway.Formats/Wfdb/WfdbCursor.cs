namespace EdgeGateway.Formats.Wfdb;

/// <summary>A signal file, and the signals that share its frames.</summary>
internal sealed record WfdbSignalFile(string Path, IReadOnlyList<WfdbSignal> Signals)
{
    public int FrameSamples { get; } = Signals.Sum(signal => signal.SamplesPerFrame);

    public WfdbStorage Storage => Signals[0].Storage;

    public long ByteOffset => Signals[0].ByteOffset;

    public long CountFrames() => Storage.SamplesIn(Math.Max(0, new FileInfo(Path).Length - ByteOffset)) / FrameSamples;
}

/// <summary>Reads, front to back, those signals of one file that have the same skew.</summary>
internal sealed class WfdbCursor
{
    private readonly WfdbSignalFile file;
    private readonly long frames;
    private readonly int skew;
    private readonly List<Lane> lanes = [];
    private byte[] bytes = [];
    private int[] samples = [];
    private long nextFrame;

    /// <param name="frames">How many of the file's frames belong to the record.</param>
    public WfdbCursor(WfdbSignalFile file, int skew, long frames)
    {
        (this.file, this.skew, this.frames) = (file, skew, frames);
        var start = 0;
        foreach (var signal in file.Signals)
        {
            if (signal.Skew == skew)
            {
                lanes.Add(new(signal, start));
            }

            start += signal.SamplesPerFrame;
        }
    }

    /// <summary>Meaningful once the whole record has been read.</summary>
    public IEnumerable<WfdbSignal> SignalsWithWrongChecksum() =>
        lanes.Where(lane => lane.Signal.Checksum != 0 && lane.Signal.Checksum != (short)lane.Sum).Select(lane => lane.Signal);

    /// <summary>Fills each signal's row with its next frames. A skewed signal ends in "no reading".</summary>
    public void Read(int count, Func<WfdbSignal, Span<int>> rowOf)
    {
        // Frames before the skew still count towards differences and checksums.
        while (nextFrame < Math.Min(skew, frames))
        {
            Advance((int)Math.Min(count, skew - nextFrame), rowOf);
        }

        Advance(count, rowOf);
    }

    private void Advance(int count, Func<WfdbSignal, Span<int>> rowOf)
    {
        var present = (int)Math.Min(count, frames - nextFrame);
        var multiplexed = Load(nextFrame * file.FrameSamples, present * file.FrameSamples);
        nextFrame += present;
        foreach (var lane in lanes)
        {
            var row = rowOf(lane.Signal);
            var filled = 0;
            for (var frame = 0; frame < present; frame++)
            {
                foreach (var stored in multiplexed.Slice((frame * file.FrameSamples) + lane.Start, lane.Signal.SamplesPerFrame))
                {
                    row[filled++] = lane.Take(stored);
                }
            }

            row[filled..].Fill(lane.Signal.Channel.InvalidRaw.GetValueOrDefault());
        }
    }

    private ReadOnlySpan<int> Load(long firstSample, int count)
    {
        var storage = file.Storage;
        var (firstGroup, skipped) = Math.DivRem(firstSample, storage.GroupSamples);
        var groups = ((int)skipped + count + storage.GroupSamples - 1) / storage.GroupSamples;
        if (bytes.Length < groups * storage.GroupBytes)
        {
            (bytes, samples) = (new byte[groups * storage.GroupBytes], new int[groups * storage.GroupSamples]);
        }

        // Opened for each block, because a record may have more files than a process has descriptors.
        using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        stream.Position = file.ByteOffset + (firstGroup * storage.GroupBytes);
        var packed = bytes.AsSpan(0, groups * storage.GroupBytes);
        if (storage.SamplesIn(stream.ReadAtLeast(packed, packed.Length, throwOnEndOfStream: false)) < skipped + count)
        {
            throw new InvalidDataException($"{Path.GetFileName(file.Path)} became shorter while it was read.");
        }

        storage.Unpack(packed, samples);
        return samples.AsSpan((int)skipped, count);
    }

    private sealed class Lane(WfdbSignal signal, int start)
    {
        private readonly bool isDifferences = signal.Storage.IsDifferences;
        private int value = signal.InitialValue;

        public WfdbSignal Signal => signal;

        /// <summary>Where the signal's samples begin in a frame.</summary>
        public int Start => start;

        public int Sum { get; private set; }

        public int Take(int stored)
        {
            value = isDifferences ? value + stored : stored;
            Sum += value;
            return value;
        }
    }
}
