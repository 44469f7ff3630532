using EdgeGateway.Emulators.BioSemi;
using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Tests.BioSemi;

internal static class BioSemiBench
{
    public static BioSemiEmulator Emulator(string options, SleepersClock? clock = null) =>
        new(SourceSpec.Parse($"biosemi:{options}", [BioSemiEmulator.Kind]).Spec) { Sleep = (clock ?? new()).Sleep };

    public static byte[] Bytes(this ActiveTwoModel model, int frames)
    {
        var bytes = new byte[frames * model.Mode.Bytes];
        for (var number = 0; number < frames; number++)
        {
            model.WriteFrame(number, bytes.AsSpan(number * model.Mode.Bytes));
        }

        return bytes;
    }

    public static long AssertExact(this BioSemiEmulator emulator, List<SignalItem> items)
    {
        var words = emulator.Settings.Select(emulator.Model.Mode).Select(entry => entry.Word).ToList();
        return DeviceTruth.AssertExact(items, (number, row) => emulator.Model.Word(number, words[row]), words.Count);
    }
}
