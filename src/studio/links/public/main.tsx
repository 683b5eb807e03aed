import { render } from "../../mount.js";
import { FormPage } from "./form-page.js";
import "../../styles/page.css";
import "../../styles/form.css";
import "../../styles/links.css";

// Another link that is pasted into this tab differs only after the #, so the browser would not load it.
addEventListener("hashchange", () => location.reload());

render(<FormPage token={location.hash.slice(1)} />);
