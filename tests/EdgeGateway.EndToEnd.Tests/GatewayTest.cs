namespace EdgeGateway.EndToEnd.Tests;

/// <summary>Gives each test a scratch folder and a gateway with no recordings.</summary>
public abstract class GatewayTest : IDisposable
{
    protected const string Synthetic = "synthetic:channels=4,rate=250";

    protected GatewayTest() => Gateway = new(Folder["gateway"]);

    private protected TempFolder Folder { get; } = new();

    private protected GatewayProcess Gateway { get; }

    public void Dispose()
    {
        Gateway.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The seconds of the only recording that a reader can see so far.</summary>
    private protected double StoredSeconds() =>
        Directory.Exists(Gateway.DataFolder) && Gateway.List() is [var row] ? row.GetProperty("duration_s").GetDouble() : 0;
}
