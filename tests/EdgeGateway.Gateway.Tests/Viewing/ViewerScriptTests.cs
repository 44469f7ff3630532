namespace EdgeGateway.Gateway.Tests.Viewing;

public sealed class ViewerScriptTests
{
    [Fact]
    public void The_viewers_montages_filters_and_spectrum_pass_their_own_tests() =>
        Assert.Matches(@"pass [1-9]", Tool.Run("npm", "test", "--prefix", Repository.PathTo("src", "web")).Succeeded());
}
