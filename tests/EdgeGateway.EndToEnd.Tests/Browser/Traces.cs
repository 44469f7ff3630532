using Microsoft.Playwright;

namespace EdgeGateway.EndToEnd.Tests.Browser;

internal static class Traces
{
    private const string AreDrawn = """
        () => {
          const canvas = document.querySelector('canvas.traces');
          if (!canvas?.width) return false;
          const { data, width, height } = canvas.getContext('2d', { alpha: false }).getImageData(0, 0, canvas.width, canvas.height);
          const inked = new Set();
          for (let i = Math.round(height / 4) * width; i < height * width * 0.75; i++) {
            if (i % width > width / 4 && data[4 * i + 2] > 0 && data[4 * i + 2] < 130) inked.add(i % width);
          }
          return inked.size > width / 4;
        }
        """;

    /// <summary>Until dark ink covers a quarter of the canvas's width, beside the labels. It needs the light theme.</summary>
    public static Task WaitUntilDrawnAsync(IPage page) => page.WaitForFunctionAsync(AreDrawn, null, new() { PollingInterval = 500 });
}
