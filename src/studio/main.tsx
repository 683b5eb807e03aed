import { App } from "./app.js";
import { mount } from "./mount.js";
import "./styles/page.css";
import "./styles/home.css";
import "./styles/template.css";
import "./styles/form.css";
import "./styles/links.css";

mount(<App />);
