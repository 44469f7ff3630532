using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests.BrainVision;

public sealed class BrainVisionTests
{
    [Fact]
    public void Big_endian_unsigned_samples_keep_their_pause_and_impedances_through_an_export()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["a.vhdr"], "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=$b.eeg\nMarkerFile=A.VMRK\n"
            + "DataFormat=BINARY\nNumberOfChannels=1\nSamplingInterval=1000\n[Binary Infos]\nBinaryFormat=UINT_16\nUseBigEndianOrder=YES\n"
            + "[Channel Infos]\nCh1=Cz\n[Comment]\nImpedance [kOhm] at 23:59:50 :\nCz: 4\nGnd: Out of Range!\n");
        File.WriteAllText(folder["a.vmrk"], "Brain Vision Data Exchange Marker File Version 1.0\n[Marker Infos]\n"
            + "Mk1=New Segment,,1,1,0,20200102000000000000\nMk2=New Segment,,2,1,0,20200102000001000000\n");
        File.WriteAllBytes(folder["a.eeg"], [0xFF, 0xFE, 0, 1, 7]);
        using var original = RecordingFiles.Open(folder["a.vhdr"]);
        RecordingFiles.Save(original, folder["b.vhdr"], new(), TestContext.Current.CancellationToken);
        using var copy = RecordingFiles.Open(folder["b.vhdr"]);

        var items = MemoryRecording.Of(copy, TestContext.Current.CancellationToken).Items;
        Assert.Contains("truncated", Assert.Single(original.Warnings));
        Assert.Equal([(0, 65534), (1000, 1)], items.OfType<SampleBlock>().Select(block => ((int)block.Position, block.Row(0)[0])));
        Assert.Equal(999, Assert.Single(items.OfType<Gap>()).Length);
        Assert.Equal(-10, Assert.Single(items.OfType<ImpedanceCheck>()).OnsetSeconds);
        Assert.Equal([new("Cz", 4), new("Gnd", null)], items.OfType<ImpedanceCheck>().Single().Electrodes);
    }
}
