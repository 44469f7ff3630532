using EdgeGateway.Linux;

namespace EdgeGateway.Devices.Tests.Lsl;

public sealed class LslSearchTests
{
    [Fact]
    public void A_stream_is_found_by_type_or_id_and_a_choice_is_never_guessed()
    {
        LoopbackLsl.Require();
        using var left = new LslOutlet("Twin", "Left", "left-1", 100, LslFormat.Int16, [[]]);
        using var right = new LslOutlet("Twin", "Right", "right-1", 200, LslFormat.Int16, [[]]);
        using var byType = Sources.Open("lsl:Left,by=type", new());
        using var byId = Sources.Open("lsl:right-1,by=id", new());
        Assert.Equal((100, 200), (byType.Header.Streams[0].RateHz, byId.Header.Streams[0].RateHz));
        Assert.Contains("Several", Assert.Throws<IOException>(() => Sources.Open("lsl:Twin", new())).Message);
        Assert.Contains("No LSL stream has the name 'Triplet'. These are there:", Assert.Throws<IOException>(() => Sources.Open("lsl:Triplet", new())).Message);
    }
}
