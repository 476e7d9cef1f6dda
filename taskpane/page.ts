/** The shared runtime's page. The functions are ready at once, and the pane's code loads when it is shown. */
import { associateFunctions } from "../functions/addin/associate";
import { followVisibility, isShown, onVisibilityChanged } from "./visibility";

function showNotice(text: string, tryAgain: () => void): void {
  const notice = document.getElementById("notice")!;
  notice.querySelector("p")!.textContent = text;
  notice.querySelector("button")!.onclick = (): void => {
    notice.hidden = true;
    tryAgain();
  };
  notice.hidden = false;
}

function loadPane(): void {
  import(/* webpackChunkName: "pane" */ "./index").then(
    ({ mountPane }) => mountPane(document.getElementById("root")!),
    (error) => {
      console.error(error);
      showNotice("The pane could not be loaded. Formulas do not need it. Check the connection.", loadPane);
    },
  );
}

function loadPaneOnceShown(): void {
  if (isShown()) return loadPane();
  const stop = onVisibilityChanged(() => {
    stop();
    loadPane();
  });
}

if (typeof Office === "undefined") {
  showNotice("Microsoft's office.js could not be loaded. Check the connection.", () => location.reload());
} else {
  associateFunctions();
  void Office.onReady((ready) => {
    followVisibility(ready);
    loadPaneOnceShown();
  });
}
