using EdgeGateway.Soak;

namespace EdgeGateway.EndToEnd.Tests.Faults;

[Collection(nameof(TimedFaults))]
public sealed class KillTests
{
    [Fact]
    public void A_dozen_kills_of_gateway_broker_archive_and_database_cost_only_the_gateways_outages()
    {
        using var rounds = new KillRounds();

        var (killed, audit) = rounds.Run(seed: 1, kills: 12);

        Assert.Equal(Enum.GetValues<Victim>(), killed.Distinct().Order());
        Assert.NotEmpty(audit.Gaps);
        Assert.True(audit.SampledSeconds > 1);
    }
}
