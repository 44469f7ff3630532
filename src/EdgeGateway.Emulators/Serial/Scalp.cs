using EdgeGateway.Devices.Synthetic;
using EdgeGateway.Signals;

namespace EdgeGateway.Emulators.Serial;

/// <summary>The synthetic EEG with its mains hum, from electrodes that stay on: an emulator decides itself which are off.</summary>
internal sealed class Scalp
{
    private const int BlockLength = 64;
    private const int LooseWithinSeconds = 120;

    private readonly SyntheticAmplifier amplifier;
    private readonly SampleBlock block;
    private readonly int[] rows;

    public Scalp(int channels, double rateHz, int seed, double mainsHz)
    {
        // One more for the loose electrode, and one for the ECG, which is last.
        amplifier = new(channels + 2, rateHz, seed, mainsHz);
        rows = [.. Enumerable.Range(0, channels + 1).Where(row => !Enumerable.Range(0, LooseWithinSeconds).Any(second => amplifier.Subject.IsOff(row, second)))];
        block = new(0, amplifier.Layout);
    }

    public double Microvolts(long position, int channel)
    {
        if (position < block.Position || position >= block.End)
        {
            // Callers also look a little way back.
            amplifier.Fill(block.Reset(Math.Max(0, position - 2), BlockLength));
        }

        return amplifier.Layout.Channels[rows[channel]].ToPhysical(block.Row(rows[channel])[(int)(position - block.Position)]);
    }
}
