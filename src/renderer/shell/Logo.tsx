export const Logo = () => (
  <svg className="logo" viewBox="0 0 20 17" aria-hidden="true">
    <path fill="currentColor" d="M0 0h20v4H0zM3 5.5h4V17H3zM13 5.5h4V17h-4z" />
  </svg>
);
